// How much memory the process has allocated.
#pragma once

#include <malloc.h>

namespace throng {

inline size_t heap_in_use() {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

}  // namespace throng
