// The threads of one call.
//
// A job ends by asking its threads to stop, and joining them. A thread that is blocked in a user's
// callback or plugin never sees that request, so a second Ctrl-C may abandon it: it is detached,
// and the job's data are destroyed. If it ever returns from the user's code, it must not touch
// those data, so it sleeps until the process ends.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "maxgrowth/run/control.hpp"

namespace maxgrowth::detail {

// For a thread that may neither go on nor unwind, because what its stack points to is gone.
[[noreturn]] inline void sleep_for_ever() {
    while (true) {
        std::this_thread::sleep_for(std::chrono::hours(1));
    }
}

// A worker goes to and fro between the first two, and ends as `finished`. Only the pool sets
// `abandoned`, and only in place of `in_users_code`.
enum class WorkerState : std::uint8_t { in_engine, in_users_code, abandoned, finished };

// The state of this thread. It is null outside a pool, and inside a UsersCode, so that a job
// which a callback starts leaves the outer job's state alone.
inline thread_local std::atomic<WorkerState>* this_worker = nullptr;

// Marks a call into a user's code. While this lives, the thread may be abandoned, so it must touch
// only what it owns. The destructor of an abandoned thread never returns.
class UsersCode {
public:
    UsersCode() : state_(std::exchange(this_worker, nullptr)) {
        if (state_ != nullptr) {
            state_->store(WorkerState::in_users_code);
        }
    }
    UsersCode(const UsersCode&) = delete;
    UsersCode& operator=(const UsersCode&) = delete;

    ~UsersCode() {
        this_worker = state_;
        auto expected = WorkerState::in_users_code;
        if (state_ != nullptr &&
            !state_->compare_exchange_strong(expected, WorkerState::in_engine)) {
            sleep_for_ever();
        }
    }

private:
    std::atomic<WorkerState>* state_;
};

// Runs one function on several threads. The function must not throw, and the caller must make it
// return. The destructor joins every thread that was not abandoned.
class ThreadPool {
public:
    ThreadPool() = default;
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    ~ThreadPool() {
        for (Worker& worker : workers_) {
            if (worker.thread.joinable()) {
                worker.thread.join();
            }
        }
    }

    // Fewer threads give the same result, so it is an error only if none starts.
    void start(std::size_t count, const std::function<void()>& work) {
        workers_.reserve(count);
        try {
            while (workers_.size() < count) {
                // Shared, since an abandoned thread outlives the pool.
                auto state = std::make_shared<std::atomic<WorkerState>>(WorkerState::in_engine);
                const auto run = [state, work] {
                    this_worker = state.get();
                    work();
                    state->store(WorkerState::finished);
                };
                workers_.push_back({std::thread(run), state});
            }
        } catch (const std::system_error&) {
            if (workers_.empty()) {
                throw;
            }
        }
    }

    // Waits for threads that were told to stop, and calls poll() meanwhile. If that throws, this
    // abandons the threads that are in a user's code, waits for the others, and rethrows.
    void wait_or_abandon(const std::function<void()>& poll) {
        std::exception_ptr interruption;
        while (poll && std::any_of(workers_.begin(), workers_.end(), is_running)) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            if (interruption) {
                abandon_those_in_users_code();
                continue;
            }
            try {
                poll();
            } catch (...) {
                interruption = std::current_exception();
            }
        }
        if (interruption) {
            std::rethrow_exception(interruption);
        }
    }

private:
    struct Worker {
        std::thread thread;
        std::shared_ptr<std::atomic<WorkerState>> state;
    };

    static bool is_running(const Worker& worker) {
        return worker.thread.joinable() && worker.state->load() != WorkerState::finished;
    }

    void abandon_those_in_users_code() {
        for (Worker& worker : workers_) {
            auto expected = WorkerState::in_users_code;
            if (worker.state->compare_exchange_strong(expected, WorkerState::abandoned)) {
                worker.thread.detach();
            }
        }
    }

    std::vector<Worker> workers_;
};

}  // namespace maxgrowth::detail
