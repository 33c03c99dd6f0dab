// A real PostgreSQL of the test's own, which listens on a socket in a scratch folder only.
#pragma once

#include <optional>

#include "support/child.h"

namespace throng {

class RealPostgres {
public:
    RealPostgres();
    ~RealPostgres() { crash(); }

    /// Returns once it takes connections.
    void start();
    /// Without a checkpoint.
    void crash();
    std::string url() const { return "postgresql://throng@/postgres?host=" + folder_ / "socket"; }

private:
    ScratchFolder folder_;
    std::optional<Child> process_;
};

}  // namespace throng
