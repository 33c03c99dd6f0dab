// Runs the tests quietly, and with the same random properties every time.

#include <gtest/gtest.h>

#include <cstdlib>

#include "shared/log.h"

int main(int argc, char** argv) {
    setenv("RC_PARAMS", "seed=1", 0);
    throng::log::set_level(throng::log::Level::Error);
    testing::InitGoogleTest(&argc, argv);
    return RUN_ALL_TESTS();
}
