#include "whalefarm/solver/fiber.h"

#include <sys/mman.h>

#include <new>
#include <utility>

// Present only under AddressSanitizer, which must be told when the stack changes.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void**, const void*, std::size_t);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void*, const void**, std::size_t*);
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void*, std::size_t);
}

namespace whalefarm::solver {
namespace {

// Only the pages that are touched take memory. The lowest are barred, so an overflow is a crash.
constexpr std::size_t kStackBytes = std::size_t{8} << 20;
constexpr std::size_t kGuardBytes = std::size_t{64} << 10;

thread_local Fiber* starting = nullptr;

void leaving(void** kept, const void* to, std::size_t size) {
  if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(kept, to, size);
}

void arrived(void* kept, const void** from, std::size_t* size) {
  if (__sanitizer_finish_switch_fiber != nullptr) __sanitizer_finish_switch_fiber(kept, from, size);
}

}  // namespace

Fiber::Fiber(std::function<void()> body)
    : body_(std::move(body)),
      stack_(mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK | MAP_NORESERVE, -1, 0)) {
  if (stack_ == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  mprotect(stack_, kGuardBytes, PROT_NONE);
  getcontext(&own_);
  own_.uc_stack.ss_sp = stack_;
  own_.uc_stack.ss_size = kStackBytes;
  makecontext(&own_, enter, 0);
}

Fiber::~Fiber() {
  // The last frames never return, and their red zones would pass to the next owner of this memory.
  if (__asan_unpoison_memory_region != nullptr) __asan_unpoison_memory_region(stack_, kStackBytes);
  munmap(stack_, kStackBytes);
}

void Fiber::resume() {
  void* kept = nullptr;
  starting = this;
  leaving(&kept, stack_, kStackBytes);
  swapcontext(&caller_, &own_);
  arrived(kept, nullptr, nullptr);
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Fiber::pause() {
  void* kept = nullptr;
  leaving(ended_ ? nullptr : &kept, callers_stack_, callers_size_);
  swapcontext(&own_, &caller_);
  arrived(kept, &callers_stack_, &callers_size_);
}

void Fiber::enter() {
  Fiber& self = *starting;
  arrived(nullptr, &self.callers_stack_, &self.callers_size_);
  try {
    self.body_();
  } catch (...) {
    self.error_ = std::current_exception();
  }
  self.ended_ = true;
  self.pause();
}

}  // namespace whalefarm::solver
