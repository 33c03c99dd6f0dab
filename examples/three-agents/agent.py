#!/usr/bin/env python3
"""One robot of fire.team. It knows how to do its jobs; its proxy decides which job is its own.

Usage: agent.py NAME PROXY-COMMAND...

The lookout spots a fire. The nearest robot, heron, gets the hose but breaks down. The team gives
the hose to the next one, which puts the fire out.
"""

import json
import subprocess
import sys
import time
from typing import IO, Any

POSITIONS = {"wren": 20, "heron": 70, "swift": 0}
FIRE_POSITION = 80
BREAKS_DOWN = "heron"


class Robot:
    def __init__(self, name: str, to_proxy: IO[str]) -> None:
        self.name = name
        self.to_proxy = to_proxy
        self.beliefs: dict[str, Any] = {}
        self.roles: dict[str, str] = {}
        self.working = True
        self.finished: set[str] = set()

    def send(self, request: dict[str, Any]) -> None:
        print(json.dumps(request), file=self.to_proxy, flush=True)

    def say(self, text: str) -> None:
        sys.stdout.write(f"{self.name}: {text}\n")
        sys.stdout.flush()

    def hear(self, event: dict[str, Any]) -> None:
        self.beliefs.update(event.get("beliefs", {}))
        if event["event"] == "error":
            self.say(event["message"])
        elif event["event"] == "roles":
            if event["role"] != self.roles.get(self.name):
                self.say(f"my role is {event['role']}" if event["role"] else "I am released")
            self.roles = event["roles"]
        elif event["event"] == "changed" and "fire.position" in event["beliefs"]:
            distance = abs(self.beliefs["fire.position"] - POSITIONS[self.name])
            self.send({"set": {f"nearTheFire.{self.name}": 100 - distance}})
        self.work()

    def work(self) -> None:
        role = self.roles.get(self.name)
        if self.beliefs["fight_fire.outcome"] == "achieved":
            self.working = bool(self.roles)
        elif role in self.finished:
            return
        elif role == "Lookout" and len(self.roles) == len(POSITIONS):
            if "spotting" not in self.finished:
                self.say("I see smoke")
                self.send({"set": {"fire.position": FIRE_POSITION}})
                self.finished.add("spotting")
            if all(self.beliefs[f"nearTheFire.{name}"] > 0 for name in POSITIONS):
                self.say("it is a fire")
                self.send({"set": {"fire.burning": True}})
                self.finished.add(role)
        elif role == "Hose":
            time.sleep(0.5)
            self.finished.add(role)
            if self.name == BREAKS_DOWN:
                self.say("I have broken down")
                self.working = False
            else:
                self.say("the fire is out")
                self.send({"achieved": "fight_fire"})


def main() -> int:
    if len(sys.argv) < 3 or sys.argv[1] not in POSITIONS:
        print(__doc__, file=sys.stderr)
        return 2
    name = sys.argv[1]
    with subprocess.Popen(
        sys.argv[2:] + ["--name", name], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as proxy:
        assert proxy.stdin is not None and proxy.stdout is not None
        robot = Robot(name, proxy.stdin)
        for line in proxy.stdout:
            robot.hear(json.loads(line))
            if not robot.working:
                break
        # The end of its input makes the proxy say goodbye to the team.
        proxy.communicate()
    return proxy.returncode


if __name__ == "__main__":
    sys.exit(main())
