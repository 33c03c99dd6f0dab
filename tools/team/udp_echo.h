// A bare UDP round trip on loopback between two threads, to compare other timings with.
#pragma once

#include <thread>

#include "shared/files.h"

namespace throng {

class UdpEcho {
public:
    static Result<std::unique_ptr<UdpEcho>> open();
    ~UdpEcho();

    /// Sends 64 bytes and waits for their return. In microseconds.
    Result<double> round_trip() const;

private:
    UdpEcho();

    FileDescriptor near_;
    FileDescriptor far_;
    std::thread thread_;
};

}  // namespace throng
