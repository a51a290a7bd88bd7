// Runs a job's blocks on threads and hands their results over in index order. A block's random
// stream depends on its index alone, so the outcome does not depend on the threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <system_error>
#include <thread>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth {

// Shared by the blocks of one call: a request to stop, and a count of finished work.
class Control {
public:
    struct Stopped : std::exception {};

    // Every loop that can run long passes here at least each few milliseconds.
    void check() const {
        if (stop_.load(std::memory_order_relaxed)) [[unlikely]] {
            throw Stopped{};
        }
    }
    void stop() { stop_.store(true, std::memory_order_relaxed); }
    void report(std::uint64_t work) { done_.fetch_add(work, std::memory_order_relaxed); }
    std::uint64_t done() const { return done_.load(std::memory_order_relaxed); }

private:
    std::atomic<bool> stop_{false};
    std::atomic<std::uint64_t> done_{0};
};

struct Execution {
    unsigned threads = std::max(1U, std::thread::hardware_concurrency());
    // Called on the calling thread about 40 times a second. It may throw, to end the job.
    std::function<void(std::uint64_t work_done)> poll = nullptr;
    // Called first on each worker thread. It must not throw.
    std::function<void()> on_worker_start = nullptr;
    // Called once the job has failed, before waiting for the threads.
    std::function<void()> on_failure = nullptr;
};

namespace detail {

template <class Result>
class BlockQueue {
public:
    BlockQueue(std::uint64_t first, std::uint64_t end)
        : next_(first), delivered_(first), end_(end) {}

    void work(const auto& run, Control& control) {
        std::unique_lock lock(mutex_);
        while (true) {
            room_.wait(lock, [&] { return closed_ || next_ - delivered_ < most_ahead; });
            if (closed_ || next_ == end_) {
                return;
            }
            const std::uint64_t index = next_++;
            lock.unlock();
            try {
                Result result = run(index, control);
                lock.lock();
                finished_.emplace(index, std::move(result));
            } catch (...) {
                fail(lock);
                return;
            }
            if (worth_waking()) {
                news_.notify_one();
            }
        }
    }

    // Waits for a moment, and returns the results that are next in order.
    std::vector<Result> collect() {
        std::unique_lock lock(mutex_);
        news_.wait_for(lock, std::chrono::milliseconds(25),
                       [&] { return error_ || worth_waking(); });
        if (error_) {
            std::rethrow_exception(error_);
        }
        std::vector<Result> ready;
        for (; !finished_.empty() && finished_.begin()->first == delivered_; ++delivered_) {
            ready.push_back(std::move(finished_.extract(finished_.begin()).mapped()));
        }
        room_.notify_all();
        return ready;
    }

    void close() {
        const std::scoped_lock lock(mutex_);
        closed_ = true;
        room_.notify_all();
    }

private:
    // Bounds the results that wait behind one slow block.
    static constexpr std::uint64_t most_ahead = 4096;

    bool worth_waking() const {
        return delivered_ + finished_.size() >= std::min(end_, delivered_ + most_ahead);
    }

    void fail(std::unique_lock<std::mutex>& lock) {
        if (!lock.owns_lock()) {
            lock.lock();
        }
        if (!error_) {
            error_ = std::current_exception();
        }
        closed_ = true;
        news_.notify_one();
    }

    std::mutex mutex_;
    std::condition_variable news_, room_;
    std::uint64_t next_, delivered_, end_;
    std::map<std::uint64_t, Result> finished_;
    std::exception_ptr error_;
    bool closed_ = false;
};

}  // namespace detail

// Calls run(index, control) for each index in [first, end) on threads that live for this call,
// and consume(result) on the calling thread, in index order. The first exception is rethrown.
template <class Run, class Consume>
void run_blocks(std::uint64_t first, std::uint64_t end, const Execution& execution, Run run,
                Consume consume) {
    using Result = std::invoke_result_t<Run, std::uint64_t, Control&>;
    Control control;
    detail::BlockQueue<Result> queue(first, end);
    std::vector<std::thread> workers;
    std::exception_ptr error;
    try {
        const auto wanted = std::min<std::uint64_t>(std::max(1U, execution.threads), end - first);
        try {
            while (workers.size() < wanted) {
                workers.emplace_back([&] {
                    if (execution.on_worker_start) {
                        execution.on_worker_start();
                    }
                    queue.work(run, control);
                });
            }
        } catch (const std::system_error&) {
            if (workers.empty()) {  // otherwise fewer threads give the same result
                throw;
            }
        }
        while (first < end) {
            for (auto&& result : queue.collect()) {
                consume(Result(std::move(result)));
                ++first;
            }
            if (execution.poll) {
                execution.poll(control.done());
            }
        }
    } catch (...) {
        error = std::current_exception();
        control.stop();
    }
    queue.close();
    if (error && execution.on_failure) {
        execution.on_failure();
    }
    for (std::thread& worker : workers) {
        worker.join();
    }
    if (error) {
        std::rethrow_exception(error);
    }
}

// Cuts `out` into blocks, and calls fill(index, part, control) for each.
template <class Value>
void fill_blocks(std::span<Value> out, std::size_t block_size, const Execution& execution,
                 auto fill) {
    run_blocks(
        0, divide_up(out.size(), block_size), execution,
        [&](std::uint64_t block, Control& control) {
            const auto rest = out.subspan(block * block_size);
            fill(block, rest.first(std::min(rest.size(), block_size)), control);
            return true;
        },
        [](bool) {});
}

// Runs one piece of work, such as a pilot, so that `execution.poll` can end it.
template <class Work>
auto run_one(const Execution& execution, Work work) {
    std::vector<std::invoke_result_t<Work, Control&>> results;
    run_blocks(
        0, 1, execution, [&](std::uint64_t, Control& control) { return work(control); },
        [&](auto&& result) { results.push_back(std::forward<decltype(result)>(result)); });
    return std::invoke_result_t<Work, Control&>(std::move(results.front()));
}

}  // namespace maxgrowth
