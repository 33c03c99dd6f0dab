#include <set>

#include "shared/bytes.h"
#include "shared/random.h"
#include "sim/arena/arena.h"
#include "sim/crowd/cpu/simd_crowd.h"
#include "sim/crowd/snapshot.h"
#include "sim/gpu/gpu_buffer.h"
#include "sim/gpu/gpu_commands.h"
#include "support/crowds.h"
#include "tools/crowd/reference_runs.h"

namespace throng {
namespace {

/// What a run leaves that every back end must reproduce.
struct Trace {
    uint64_t hash = 0;
    uint64_t contacts = 0;

    friend bool operator==(const Trace&, const Trace&) = default;
};

Trace run(const Flock& flock, const CrowdOptions& options, std::span<const Agent> start,
          int steps) {
    const auto crowd = *make_crowd(flock, options);
    EXPECT_TRUE(succeeds(crowd->restore(0, start, flock.initial_memory())));
    const FixedVec3 size = flock.scene().size;
    Trace trace;
    for (int step = 0; step < steps; ++step) {
        const Fixed along = Fixed::ratio(step % 200, 200);
        const std::array stimuli{
            Stimulus{{size.x * along, size.y / 2, size.z / 2}, 9, -40, 0, 4},
            Stimulus{{size.x / 3, size.y * along, 0}, 25, 15, 5, 20},
            Stimulus{{-30000, 30000, 7}, 30000, step % 2 == 0 ? 30000 : -30000, 0, 30000}};
        EXPECT_TRUE(succeeds(crowd->step(std::span(stimuli).first(step % 50 == 0 ? 3 : 2))));
        for (const uint32_t count : crowd->contacts()) {
            trace.contacts = trace.contacts * 31 + count;
        }
    }
    trace.hash = *crowd->hash();
    const CrowdSnapshot end = *state_of(*crowd);
    EXPECT_TRUE(flock.is_state(end.agents) && flock.is_memory(end.memory));
    EXPECT_EQ(trace.hash, hash_of_state(flock, steps, end.agents, end.memory));
    return trace;
}

struct Backends : testing::Test {
    void SetUp() override {
        auto opened = Gpu::open({.validate = true});
        ASSERT_TRUE(succeeds(opened));
        gpu = *opened;
    }

    void expect_agreement(const Flock& flock, std::span<const Agent> start, int steps) {
        const Trace reference = run(flock, {Backend::Scalar}, start, steps);
        for (const SimdTarget& target : simd_targets()) {
            force_simd_target(target.id);
            EXPECT_EQ(run(flock, {Backend::Simd, 1}, start, steps), reference) << target.name;
            force_simd_target(0);
        }
        for (const int threads : {2, 3, 7}) {
            EXPECT_EQ(run(flock, {Backend::Simd, threads}, start, steps), reference) << threads;
        }
        const int messages = VulkanInstance::validation_messages();
        EXPECT_EQ(run(flock, {Backend::Vulkan, 1, gpu}, start, steps), reference);
        EXPECT_EQ(VulkanInstance::validation_messages(), messages);
    }

    void expect_agreement(const FlockScene& scene, int steps) {
        const Flock flock = *Flock::compile(scene);
        expect_agreement(flock, flock.initial_agents(), steps);
    }

    std::shared_ptr<Gpu> gpu;
};

TEST_F(Backends, AgreeAfterAThousandStepsIn2d) {
    expect_agreement(open_flock(2, 2111, 1), 1000);
}

TEST_F(Backends, AgreeAfterAThousandStepsIn3d) {
    expect_agreement(open_flock(3, 2111, 2), 1000);
}

TEST_F(Backends, AgreeOnTheSmallestCrowdsAndAtBlockEdges) {
    for (const int agents : {0, 1, 2, 15, 17, 511, 512, 513}) {
        expect_agreement(open_flock(3, agents, 3), 10);
    }
}

TEST_F(Backends, AgreeWhenEveryoneIsInOneCellAtFullSpeed) {
    const Flock flock = *Flock::compile(open_flock(3, 3000, 4));
    std::vector<Agent> agents = flock.initial_agents();
    for (Agent& agent : agents) {
        agent = {agent.x % 2048, agent.y % 8192, agent.z % 8192, agent.id,
                 kMaxComponent,  -kMaxComponent, kMaxComponent};
    }
    expect_agreement(flock, agents, 3);
}

TEST_F(Backends, AgreeInAWorldSoWideThatSixteenBitPositionsWrap) {
    expect_agreement({.agents = 700, .size = {8000, 3, 0}}, 60);
    expect_agreement({.agents = 9, .size = {8000, 1, 0}}, 60);
    expect_agreement({.agents = 4000, .size = {3, 2100, 3}}, 20);
}

TEST_F(Backends, AgreeOnRandomScenesUpToTheLimitsOfTheRules) {
    Random random(6);
    const auto up_to = [&](int most) {
        return random.chance(0.3) ? Fixed(most) : Fixed::ratio(random.between(0, 100 * most), 100);
    };
    for (int round = 0; round < 10; ++round) {
        const Fixed fastest = Fixed::ratio(random.between(0, 781), 100);
        const FlockScene scene{
            .agents = random.between(50, 900),
            .seed = random.next(),
            .size = {up_to(30) + 1, up_to(30) + 1, round % 3 == 0 ? 0 : up_to(9) + 1},
            .personal_space = std::max(up_to(2), Fixed::ratio(1, 8)),
            .contact_range = std::max(up_to(2), Fixed::ratio(1, 8)),
            .view_cosine = 1 - up_to(2),
            .min_speed = fastest * up_to(1),
            .cruise_speed = fastest,
            .max_speed = fastest,
            .separation = up_to(49),
            .alignment = up_to(49),
            .cohesion = up_to(49),
            .wall_avoidance = up_to(49),
            .wander = up_to(49),
            .max_acceleration = up_to(49)};
        SCOPED_TRACE(round);
        expect_agreement(scene, 25);
    }
}

TEST_F(Backends, AgreeWhereThreadsShareTheSort) {
    expect_agreement(open_flock(2, 70000, 5), 2);
}

TEST_F(Backends, AgreeOnEveryModelAtAnySize) {
    for (const ReferenceRun& model : reference_runs()) {
        for (const int agents : {0, 1, 17, 1025}) {
            SCOPED_TRACE(fmt::format("{} with {}", model.scene, agents));
            expect_agreement(built_in_flock(model.scene, agents, model.neighbours).scene(),
                             agents > 100 ? 20 : 2);
        }
    }
}

TEST_F(Backends, AgreeOnAColonyThatUsesEverything) {
    std::string steering;
    for (const char* more :
         {"'cohesion'", "'alignment'", "'arrive', target = 'spots'", "'pursue', target = 'loop'",
          "'pursue', target = 'leader', left = 2", "'follow_path', target = 'loop'",
          "'flow', target = 'loop', direction = 'away', range = 3"}) {
        steering += fmt::format("{{ behaviour = {}, weight = 0.05, priority = 60 }},", more);
    }
    const auto flock = flock_from(R"(model = 'ants'
        agents = 700
        world.width = 36
        ground = [{ shape = 'hills', size = 4, spacing = 9 }, { shape = 'box', at = [9, 26], size = 8 }]
        obstacle = [{ shape = 'cylinder', at = [18, 9], size = 7 }]
        soft = [{ shape = 'sphere', at = [26, 22, -3], size = 15 }]
        nest = [{ at = [8, 8], spread = 20 }, { at = [29, 7] }]
        food = [{ at = [17, 17], amount = 90 }, { at = [9, 26], amount = 9000 }]
        guide = [{ name = 'spots', points = [[3, 3], [30, 30]] },
                 { name = 'loop', curve = [[5, 18], [18, 30], [30, 15]], closed = true, speed = 2 }]
        steering = [)" + steering +
                                  "]");
    ASSERT_TRUE(succeeds(flock));
    expect_agreement(flock->scene(), 400);
}

TEST_F(Backends, ASnapshotCarriesEveryModelToTheGpu) {
    for (const ReferenceRun& model : reference_runs()) {
        const Flock flock = built_in_flock(model.scene, 700, model.neighbours);
        const auto snapshot = decompress_snapshot(flock, compress_snapshot(state_after(flock, 20)));
        ASSERT_TRUE(succeeds(snapshot)) << model.scene;
        const auto crowd = *make_crowd(flock, {Backend::Vulkan, 1, gpu});
        ASSERT_TRUE(crowd->restore(snapshot->steps, snapshot->agents, snapshot->memory) &&
                    crowd->step());
        const CrowdSnapshot next = state_after(flock, 21);
        EXPECT_EQ(*crowd->hash(), hash_of_state(flock, 21, next.agents, next.memory))
            << model.scene;
    }
}

TEST_F(Backends, AnAdaptiveCrowdMovesWithNoChangeOfHash) {
    const AdaptivePolicy restless{
        .discard_steps = 1,
        .initial_steps = 2,
        .heuristic = [](const TrialTimes&, const TrialTimes&) { return Processor::Gpu; }};
    for (const char* name : {"flock3d", "species", "density", "predator-prey", "wildlife"}) {
        const Flock flock = built_in_flock(name, 900);
        const std::vector<Agent> start = flock.initial_agents();
        EXPECT_EQ(run(flock, {Backend::Vulkan, 1, gpu, restless}, start, 20),
                  run(flock, {}, start, 20));
    }
    const auto crowd =
        *make_crowd(built_in_flock("flock2d", 50), {Backend::Vulkan, 1, gpu, restless});
    EXPECT_EQ(crowd->backend(), Backend::Simd);
    for (int step = 0; step < 10; ++step) {
        ASSERT_TRUE(succeeds(crowd->step()));
    }
    EXPECT_EQ(crowd->backend(), Backend::Vulkan);
}

TEST_F(Backends, ValidationWouldNoticeAMissingBarrier) {
    const auto buffer =
        *GpuBuffer::create(gpu, 256, VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::Device);
    const int messages = VulkanInstance::validation_messages();
    ASSERT_TRUE(succeeds(GpuCommands::run_once(gpu, [&](VkCommandBuffer commands) {
        vkCmdFillBuffer(commands, buffer->handle(), 0, 256, 1);
        vkCmdFillBuffer(commands, buffer->handle(), 0, 256, 2);
    })));
    EXPECT_GT(VulkanInstance::validation_messages(), messages);
}

// Peers on different machines and of different releases must get these very values. A change to
// them needs a new protocol version.
TEST(Crowd, GivesTheSameStateOnEveryMachine) {
    const auto hash_after_100 = [](const FlockScene& scene) {
        const Flock flock = *Flock::compile(scene);
        return to_hex(run(flock, {}, flock.initial_agents(), 100).hash);
    };
    EXPECT_EQ(hash_after_100(open_flock(2, 1000, 1)), "36dce9c45755e776");
    EXPECT_EQ(hash_after_100(open_flock(3, 1000, 1)), "c6b6dad62f8c33f8");
    EXPECT_EQ(hash_after_100(arena::flock(1000, 1)), "1574eef97477e853");
}

TEST(Crowd, TheHashNoticesAnyOneValue) {
    const Flock flock = *Flock::compile(open_flock(3, 100, 1));
    const std::vector<Agent> agents = flock.initial_agents();
    std::set<uint64_t> hashes{hash_of_state(flock, 0, agents), hash_of_state(flock, 1, agents)};
    for (const auto field : {&Agent::x, &Agent::y, &Agent::z, &Agent::vx, &Agent::vy, &Agent::vz}) {
        std::vector<Agent> changed = agents;
        changed[40].*field ^= 1;
        hashes.insert(hash_of_state(flock, 0, changed));
    }
    EXPECT_EQ(hashes.size(), 8);
}

}  // namespace
}  // namespace throng
