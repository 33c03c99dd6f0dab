#include "sim/crowd/cpu/crew.h"

namespace throng {

Crew::Crew(int threads) : meeting_(threads) {
    for (int thread = 1; thread < threads; ++thread) {
        helpers_.emplace_back([this, thread] {
            for (meeting_.arrive_and_wait(); !stopping_; meeting_.arrive_and_wait()) {
                take_blocks(thread);
                meeting_.arrive_and_wait();
            }
        });
    }
}

Crew::~Crew() {
    stopping_ = true;
    meeting_.arrive_and_wait();
    for (std::thread& helper : helpers_) {
        helper.join();
    }
}

void Crew::run(int blocks) {
    blocks_ = blocks;
    next_block_ = 0;
    if (helpers_.empty() || blocks <= 1) {
        take_blocks(0);
        return;
    }
    meeting_.arrive_and_wait();
    take_blocks(0);
    meeting_.arrive_and_wait();
}

void Crew::take_blocks(int thread) {
    for (int block = next_block_++; block < blocks_; block = next_block_++) {
        call_(work_, thread, block);
    }
}

}  // namespace throng
