// How a running job is watched and stopped.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

namespace detail {
class Ticker;
}  // namespace detail

// Where a job runs, and who watches it. Its result does not depend on any of this.
struct Execution {
    // With 1, all the work is done on the calling thread.
    unsigned threads = std::max(1U, std::thread::hardware_concurrency());
    // Called on the calling thread about 40 times a second. It may throw, to end the job.
    std::function<void(std::uint64_t work_done)> poll = nullptr;
    // Called first on each thread that works. It must not throw.
    std::function<void()> on_worker_start = nullptr;
    // Called once the job has failed, before waiting for the threads.
    std::function<void()> on_failure = nullptr;
    // Called during that wait. If it throws, threads stuck in a user's code are left behind.
    std::function<void()> poll_after_failure = nullptr;
};

// Shared by the blocks of one call: a request to stop, and a count of finished work.
class Control {
public:
    struct Stopped : std::exception {};

    // Every loop that can run long passes here at least each few milliseconds.
    void check() const {
        if (request_.load(std::memory_order_relaxed) != Request::none) [[unlikely]] {
            attend();
        }
    }
    void stop() { request_.store(Request::stop, std::memory_order_relaxed); }
    void report(std::uint64_t work) { done_.fetch_add(work, std::memory_order_relaxed); }
    std::uint64_t done() const { return done_.load(std::memory_order_relaxed); }

private:
    friend class detail::Ticker;
    enum class Request : std::uint8_t { none, poll, stop };

    [[gnu::noinline]] void attend() const {
        if (Request due = Request::poll; !request_.compare_exchange_strong(due, Request::none)) {
            throw Stopped{};
        }
        poll_(done());
    }

    mutable std::atomic<Request> request_{Request::none};
    std::atomic<std::uint64_t> done_{0};
    std::function<void(std::uint64_t)> poll_;
};

namespace detail {

// Often enough for Ctrl-C to feel immediate, and seldom enough to cost nothing.
inline constexpr std::chrono::milliseconds poll_period{25};

// Makes check() call `poll` now and then, for work on the calling thread. Its own thread only
// keeps time, since reading a clock in check() would slow the inner loops.
class Ticker {
public:
    Ticker(Control& control, const std::function<void(std::uint64_t)>& poll) {
        if (!poll) {
            return;
        }
        control.poll_ = poll;
        try {
            thread_ = std::thread([this, &control] {
                std::unique_lock lock(mutex_);
                while (!wake_.wait_for(lock, poll_period, [&] { return ended_; })) {
                    auto idle = Control::Request::none;
                    control.request_.compare_exchange_strong(idle, Control::Request::poll);
                }
            });
        } catch (const std::system_error&) {  // NOLINT(*-empty-catch): the work can go on unwatched
        }
    }
    Ticker(const Ticker&) = delete;
    Ticker& operator=(const Ticker&) = delete;

    ~Ticker() {
        if (thread_.joinable()) {
            {
                const std::scoped_lock lock(mutex_);
                ended_ = true;
            }
            wake_.notify_one();
            thread_.join();
        }
    }

private:
    std::mutex mutex_;
    std::condition_variable wake_;
    bool ended_ = false;
    std::thread thread_;
};

}  // namespace detail
}  // namespace maxgrowth
