// Runs a job's blocks on threads and hands their results over in index order. A block's random
// stream depends on its index alone, so the outcome does not depend on the threads.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "maxgrowth/run/thread_pool.hpp"

namespace maxgrowth::detail {

// A block takes milliseconds, so its types are erased, and the threads' code is compiled once.
// A delivery is what the calling thread does with a block's result. It may be empty.
using Delivery = std::function<void()>;
using BlockWork = std::function<Delivery(std::uint64_t index, Control&)>;

// Deals the indices [first, end) to the threads that call work(), and gives the deliveries to one
// thread that calls collect(), in index order. The first exception closes it.
class BlockQueue {
public:
    BlockQueue(std::uint64_t first, std::uint64_t end)
        : next_(first), delivered_(first), end_(end) {}

    void work(const BlockWork& run, Control& control) {
        std::unique_lock lock(mutex_);
        while (true) {
            room_.wait(lock, [&] { return closed_ || next_ - delivered_ < most_ahead; });
            if (closed_ || next_ == end_) {
                return;
            }
            const std::uint64_t index = next_++;
            lock.unlock();
            try {
                Delivery result = run(index, control);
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
    std::vector<Delivery> collect() {
        std::unique_lock lock(mutex_);
        news_.wait_for(lock, poll_period, [&] { return error_ || worth_waking(); });
        if (error_) {
            std::rethrow_exception(error_);
        }
        std::vector<Delivery> ready;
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
    std::map<std::uint64_t, Delivery> finished_;
    std::exception_ptr error_;
    bool closed_ = false;
};

inline void run_here(std::uint64_t first, std::uint64_t end, const Execution& execution,
                     const BlockWork& run) {
    Control control;
    const Ticker ticker(control, execution.poll);
    if (execution.on_worker_start) {
        execution.on_worker_start();
    }
    for (std::uint64_t index = first; index < end; ++index) {
        control.check();
        if (const Delivery deliver = run(index, control)) {
            deliver();
        }
    }
    if (execution.poll && first < end) {
        execution.poll(control.done());
    }
}

// Runs the blocks [first, end) on threads that live for this call, and their deliveries on the
// calling thread, in index order. The first exception is rethrown.
inline void run_in_order(std::uint64_t first, std::uint64_t end, const Execution& execution,
                         const BlockWork& run) {
    if (execution.threads <= 1) {
        run_here(first, end, execution, run);
        return;
    }
    Control control;
    BlockQueue queue(first, end);
    ThreadPool pool;
    try {
        pool.start(std::min<std::uint64_t>(execution.threads, end - first), [&] {
            if (execution.on_worker_start) {
                execution.on_worker_start();
            }
            queue.work(run, control);
        });
        while (first < end) {
            for (const Delivery& deliver : queue.collect()) {
                if (deliver) {
                    deliver();
                }
                ++first;
            }
            if (execution.poll) {
                execution.poll(control.done());
            }
        }
    } catch (...) {
        control.stop();
        queue.close();
        if (execution.on_failure) {
            execution.on_failure();
        }
        pool.wait_or_abandon(execution.poll_after_failure);
        throw;
    }
    queue.close();
}

// Calls run(index, control) for each block, and consume(its result) as the delivery.
void run_blocks(std::uint64_t first, std::uint64_t end, const Execution& execution, auto run,
                auto consume) {
    run_in_order(first, end, execution, [&](std::uint64_t index, Control& control) -> Delivery {
        return [&consume, result = run(index, control)] { consume(result); };
    });
}

// Cuts `out` into blocks, and calls fill(index, part, control) for each.
template <class Value>
void fill_blocks(std::span<Value> out, std::size_t block_size, const Execution& execution,
                 auto fill) {
    run_in_order(0, divide_up(out.size(), block_size), execution,
                 [&](std::uint64_t block, Control& control) {
                     const auto rest = out.subspan(block * block_size);
                     fill(block, rest.first(std::min(rest.size(), block_size)), control);
                     return Delivery();
                 });
}

// Runs one piece of work, such as a pilot, so that `execution.poll` can end it.
inline void run_single(const Execution& execution, const std::function<void(Control&)>& work) {
    run_in_order(0, 1, execution, [&](std::uint64_t, Control& control) {
        work(control);
        return Delivery();
    });
}

// The same for work that has a result.
template <class Work>
auto run_one(const Execution& execution, Work work) {
    std::optional<std::invoke_result_t<Work, Control&>> result;
    run_single(execution, [&](Control& control) { result.emplace(work(control)); });
    return *std::move(result);  // NOLINT(*-unchecked-optional-access): a failure has thrown
}

}  // namespace maxgrowth::detail
