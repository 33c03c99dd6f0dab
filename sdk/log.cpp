#include "throng/log.h"

#include "shared/log.h"

namespace throng {

void set_log_level(LogLevel level) {
    log::set_level(static_cast<log::Level>(level));
}

}  // namespace throng
