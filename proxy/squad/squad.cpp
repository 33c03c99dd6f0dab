#include "proxy/squad/squad.h"

#include "protocol/schema/messages.h"
#include "proxy/language/parser.h"
#include "proxy/team.pb.h"

namespace throng {
namespace {

constexpr Duration kRequestInterval = 300ms;
constexpr Duration kLongestPause = 16s;

std::string hash_of_program(const std::string& text) {
    return string_of(digest_of({bytes_of(text)}));
}

}  // namespace

Squad::Squad(Runtime& runtime, Host& host, int team, std::string program)
    : runtime_(runtime),
      host_(host),
      team_(team),
      own_program_(std::move(program)),
      request_timer_(runtime, [this] { request_key(); }) {}

void Squad::set_members(std::vector<SquadMember> members, LogIndex index) {
    if (members == members_) {
        return;
    }
    members_ = std::move(members);
    era_ = static_cast<uint32_t>(index);
    seal_.reset();
    welcome_.clear();
    repeats_.clear();
    early_.clear();
    request_timer_.stop();
    for (const auto& [name, proxy] : proxies_) {
        proxy->suspend();
    }
    const PeerId self = host_.roster().self();
    const Bytes state = proxies_.empty() ? Bytes() : proxies_.begin()->second->state();
    std::erase_if(proxies_, [&](const auto& entry) {
        return std::count(members_.begin(), members_.end(), SquadMember{entry.first, self}) == 0;
    });
    if (!hosts_here()) {
        return;
    }
    if (members_.front().host != self) {
        request_timer_.repeat(kRequestInterval);
        const auto [sender, message] = std::exchange(ahead_, {});
        receive(sender, message);
        return;
    }
    // A team that is under way keeps its program, since its state depends on it.
    const std::string program = state.empty() ? own_program_ : program_text_;
    const SecretKey key(runtime_.random_bytes<32>());
    wire::SquadMessage message = make_message();
    message.mutable_welcome()->set_key(string_of(key.bytes));
    message.mutable_welcome()->set_program_hash(hash_of_program(program));
    message.mutable_welcome()->set_state(string_of(state));
    welcome_ = serialise(message);
    for (const PeerId peer : comrades()) {
        host_.send_to_squad(peer, welcome_);
    }
    open_era(key, program, state);
}

void Squad::deliver(PeerId author, ByteView entry) {
    if (seal_) {
        unseal(author, entry);
    } else if (hosts_here()) {
        early_.emplace_back(author, Bytes(entry.begin(), entry.end()));
    }
}

void Squad::receive(PeerId from, ByteView message) {
    const auto parsed = parse<wire::SquadMessage>(message);
    if (!parsed || parsed->team() != static_cast<uint32_t>(team_)) {
        return;
    }
    // The opener may be ahead of us in the log.
    if (parsed->has_welcome() && parsed->era() > era_) {
        ahead_ = {from, Bytes(message.begin(), message.end())};
    }
    if (parsed->has_notice() && (parsed->era() > era_ || (parsed->era() == era_ && !seal_))) {
        early_notice_ = {from, Bytes(message.begin(), message.end())};
        return;
    }
    if (parsed->era() != era_ || !comrades().contains(from)) {
        return;
    }
    const bool from_leader = from == members_.front().host;
    if (parsed->has_request() && !welcome_.empty()) {
        repeat_welcome(from, parsed->request().program_hash() != hash_of_program(program_text_));
    } else if (parsed->has_notice() && from_leader) {
        for (const auto& [name, proxy] : proxies_) {
            proxy->hear(members_.front().name, bytes_of(parsed->notice()));
        }
    } else if (const auto key = array_of<32>(bytes_of(parsed->welcome().key()));
               key && from_leader && !seal_ && hosts_here()) {
        const wire::SquadMessage::Welcome& welcome = parsed->welcome();
        for (const std::string& program : {welcome.program(), own_program_, program_text_}) {
            if (!seal_ && hash_of_program(program) == welcome.program_hash()) {
                open_era(SecretKey(*key), program, bytes_of(welcome.state()));
            }
        }
    }
}

Proxy* Squad::find(const std::string& member) const {
    const auto found = proxies_.find(member);
    return found != proxies_.end() ? found->second.get() : nullptr;
}

bool Squad::broadcast(const std::string& sender, ByteView entry) {
    const auto place =
        std::find_if(members_.begin(), members_.end(),
                     [&](const SquadMember& member) { return member.name == sender; });
    const auto [counter, sealed] =
        seal_->seal(host_.roster().self(),
                    ByteWriter().number(place - members_.begin(), 1).append(entry).view());
    wire::SealedEntry message;
    message.set_team(team_);
    message.set_era(era_);
    message.set_counter(counter);
    message.set_sealed(string_of(sealed));
    return host_.propose_sealed(serialise(message));
}

void Squad::notify(const std::string& sender, ByteView decision) {
    wire::SquadMessage message = make_message();
    message.set_notice(string_of(decision));
    const Bytes notice = serialise(message);
    for (const PeerId peer : comrades()) {
        host_.send_to_squad(peer, notice);
    }
    for (const auto& [name, proxy] : proxies_) {
        if (name != sender) {
            proxy->hear(sender, decision);
        }
    }
}

bool Squad::hosts_here() const {
    return std::any_of(members_.begin(), members_.end(), [this](const SquadMember& member) {
        return member.host == host_.roster().self();
    });
}

// The roster comes from the server. So a super-peer that lists itself in our team gets no key.
std::set<PeerId> Squad::comrades() const {
    const Roster& roster = host_.roster();
    std::set<PeerId> peers;
    for (const SquadMember& member : members_) {
        const Member* listed = roster.find(member.host);
        if (listed != nullptr && member.host != roster.self() &&
            listed->voter.team == roster.find(roster.self())->voter.team) {
            peers.insert(member.host);
        }
    }
    return peers;
}

wire::SquadMessage Squad::make_message() const {
    wire::SquadMessage message;
    message.set_team(team_);
    message.set_era(era_);
    return message;
}

void Squad::request_key() {
    wire::SquadMessage message = make_message();
    message.mutable_request()->set_program_hash(
        hash_of_program(program_ ? program_text_ : own_program_));
    host_.send_to_squad(members_.front().host, serialise(message));
}

// A welcome is reliable, so it is mostly late and not lost. Repeats that queue behind it on a thin
// upload would only bring more requests.
// One that has the program may have asked only because its welcome is still on the way.
void Squad::repeat_welcome(PeerId peer, bool with_program) {
    const Repeats first{runtime_.now() + (with_program ? 0s : Repeats().pause)};
    Repeats& repeats = repeats_.try_emplace(peer, first).first->second;
    if (runtime_.now() >= repeats.next) {
        repeats = {runtime_.now() + repeats.pause, std::min(2 * repeats.pause, kLongestPause)};
        wire::SquadMessage message = *parse<wire::SquadMessage>(welcome_);
        message.mutable_welcome()->set_program(with_program ? program_text_ : "");
        host_.send_to_squad(peer, serialise(message));
    }
}

void Squad::open_era(const SecretKey& key, const std::string& program, ByteView state) {
    if (!program_ || program != program_text_) {
        auto parsed = parse_team_program(program.substr(0, kMaxProgramBytes), "the team's program");
        if (!parsed) {
            return;
        }
        proxies_.clear();
        program_ = std::make_unique<TeamProgram>(std::move(*parsed));
        program_text_ = program;
    }
    request_timer_.stop();
    seal_.emplace(key);
    std::vector<std::string> names;
    for (const SquadMember& member : members_) {
        names.push_back(member.name);
        if (member.host == host_.roster().self() && !proxies_.contains(member.name)) {
            TeamChannel& channel = *this;
            proxies_[member.name] = std::make_unique<Proxy>(runtime_, *program_, member.name,
                                                            host_.agent_of(member.name), channel);
        }
    }
    for (const auto& [name, proxy] : proxies_) {
        proxy->begin(names, state);
        proxy->set_leader(names.front());
    }
    for (const auto& [author, entry] : std::exchange(early_, {})) {
        unseal(author, entry);
    }
    const auto [sender, notice] = std::exchange(early_notice_, {});
    receive(sender, notice);
}

void Squad::unseal(PeerId author, ByteView entry) {
    const auto parsed = parse<wire::SealedEntry>(entry);
    if (!parsed || parsed->team() != static_cast<uint32_t>(team_) || parsed->era() != era_) {
        return;
    }
    const auto plain = seal_->open(author, parsed->counter(), bytes_of(parsed->sealed()));
    if (!plain || plain->front() >= members_.size() || members_[plain->front()].host != author) {
        return;
    }
    for (const auto& [name, proxy] : proxies_) {
        proxy->deliver(members_[plain->front()].name, ByteView(*plain).subspan(1));
    }
}

}  // namespace throng
