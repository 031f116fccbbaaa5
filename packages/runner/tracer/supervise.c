// The daemon's loop: lets every traced thread run from one call of interest to the next.
#include "tracer.h"

#include <poll.h>
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/signalfd.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>

/** How long helpers may take to notice that the command has ended. */
#define GRACE_MILLISECONDS 500

// PTRACE_GET_SYSCALL_INFO (Linux 5.3), which C libraries declare differently or not at all.
#define GET_CALL 0x420e
struct call_info {
  uint8_t stage, padding[3];
  uint32_t architecture;
  uint64_t instruction, stack;
  union {
    struct { uint64_t number, args[6]; } entry;
    struct { int64_t value; uint8_t is_error; } exit;
  };
};

/** One for each living thread. */
static struct call **calls;
static size_t count;

enum { CHILDREN, LISTENER };
static struct pollfd sources[2];

static long request(long what, pid_t thread, uintptr_t address, uintptr_t data) {
  return syscall(SYS_ptrace, what, (long)thread, address, data);
}

int attach(pid_t command) {
  // With no tracer, the filter would fail every call, so the command must not outlive us.
  uintptr_t options = PTRACE_O_EXITKILL | PTRACE_O_TRACESECCOMP | PTRACE_O_TRACESYSGOOD | PTRACE_O_TRACEEXEC |
                      PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK | PTRACE_O_TRACECLONE;
  return request(PTRACE_SEIZE, command, 0, options) == 0 ? 0 : errno;
}

static struct call *call_of(pid_t thread) {
  for (size_t index = 0; index < count; index++)
    if (calls[index]->thread == thread) return calls[index];
  calls = realloc(calls, (count + 1) * sizeof *calls);
  if (!calls || !(calls[count] = calloc(1, sizeof **calls))) abort();
  calls[count]->thread = thread;
  return calls[count++];
}

static void finish(struct call *call, int error) {
  if (call->finish) call->finish(call, error);
  call->finish = NULL;
}

static void forget(pid_t thread) {
  for (size_t index = 0; index < count; index++) {
    struct call *call = calls[index];
    if (call->thread != thread) continue;
    finish(call, 0); // It was killed within a call, which may have taken effect.
    free(call);
    calls[index] = calls[--count];
    return;
  }
}

static bool inspect(pid_t thread, struct call_info *info) {
  if (request(GET_CALL, thread, sizeof *info, (uintptr_t)info) > 0) return true;
  if (errno != ESRCH) log_gap("tracing needs Linux 5.3 or later");
  return false;
}

static pid_t other_thread(pid_t thread) {
  unsigned long other;
  return request(PTRACE_GETEVENTMSG, thread, 0, (uintptr_t)&other) == 0 ? (pid_t)other : thread;
}

static void handle(pid_t thread, int status) {
  if (!WIFSTOPPED(status)) {
    forget(thread);
    return;
  }
  struct call *call = call_of(thread);
  struct call_info info;
  int signal = WSTOPSIG(status), passed_on = 0;
  pid_t former;
  switch (status >> 16) {
  case PTRACE_EVENT_SECCOMP:
    if (!inspect(thread, &info)) break;
    memcpy(call->args, info.entry.args, sizeof call->args);
    enter_call(call, info.architecture, info.entry.number);
    if (call->refusal) refuse_call(thread, call->refusal);
    break;
  case PTRACE_EVENT_FORK:
  case PTRACE_EVENT_VFORK:
  case PTRACE_EVENT_CLONE:
    call_of(other_thread(thread));
    break;
  case PTRACE_EVENT_EXEC: // The thread that called it takes over the id of the first.
    finish(call, 0);
    if ((former = other_thread(thread)) != thread) forget(former);
    break;
  case PTRACE_EVENT_STOP:
    if (signal == SIGTRAP) break;
    request(PTRACE_LISTEN, thread, 0, 0); // Job control has stopped it, and it stays so until SIGCONT.
    return;
  default:
    if (signal != (SIGTRAP | 0x80)) passed_on = signal;
    else if (inspect(thread, &info)) finish(call, info.exit.is_error ? (int)-info.exit.value : 0);
  }
  if (passed_on) restart_interrupted_look(thread);
  request(call->finish ? PTRACE_SYSCALL : PTRACE_CONT, thread, 0, (uintptr_t)passed_on);
}

/** Serves the listener until a thread has stopped or ended. With a `timeout` other than -1, it serves one call at most. */
static void await_threads(int timeout) {
  struct signalfd_siginfo signal;
  while (poll(sources, 2, timeout) > 0) {
    if (sources[LISTENER].revents) serve_listener(&sources[LISTENER]);
    if ((sources[CHILDREN].revents && read(sources[CHILDREN].fd, &signal, sizeof signal)) || timeout >= 0) return;
  }
}

/** Returns when the command has ended. Its parent learns of that only once we have collected it, which we put off. */
static void follow(pid_t command) {
  for (siginfo_t event; event.si_pid = 0, waitid(P_ALL, 0, &event, WEXITED | WNOWAIT | WNOHANG | __WALL) == 0;) {
    pid_t thread = event.si_pid;
    if (thread == command && event.si_code != CLD_TRAPPED && event.si_code != CLD_STOPPED) return;
    int status;
    // Were it killed just now, this would collect it, so ask for nothing but its stop.
    if (thread == command) {
      event.si_pid = 0;
      if (waitid(P_PID, (id_t)command, &event, WSTOPPED | WNOHANG | __WALL) == 0 && event.si_pid)
        handle(command, event.si_status << 8 | 0x7f);
    } else if (thread && waitpid(thread, &status, WNOHANG | __WALL) > 0) handle(thread, status);
    await_threads(thread ? 0 : -1);
  }
}

static long milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/** Asks each thread in turn, since waiting for any would find the command again. */
static void follow_stragglers(void) {
  for (long deadline = milliseconds() + GRACE_MILLISECONDS; count > 0 && milliseconds() < deadline;) {
    bool is_quiet = true;
    for (size_t index = count; index-- > 0;) {
      if (index >= count) continue;
      int status;
      pid_t thread = calls[index]->thread, found = waitpid(thread, &status, WNOHANG | __WALL);
      if (found > 0) handle(thread, status);
      if (found < 0) forget(thread);
      if (found) is_quiet = false;
    }
    await_threads(is_quiet ? 10 : 0);
  }
}

void supervise(pid_t command, int channel, const struct launch *launch) {
  signal(SIGCHLD, SIG_DFL);
  sigset_t children;
  sigemptyset(&children);
  sigaddset(&children, SIGCHLD);
  sigprocmask(SIG_BLOCK, &children, NULL);
  sources[CHILDREN] = (struct pollfd){.fd = signalfd(-1, &children, 0), .events = POLLIN};
  sources[LISTENER] = (struct pollfd){.fd = channel, .events = POLLIN};
  if (sources[CHILDREN].fd < 0) return;
  signal(SIGXFSZ, SIG_IGN); // A log that cannot grow is merely cut off.
  follow(command);
  forget(command);
  follow_stragglers();
  if (count > 0) log_gap("it left a process running");
  log_keyboard();
  if (launch->filter_error) log_gap("seccomp is refused here");
  log_end(launch->start_error);

  // What is left running still has the filter, and needs us in order to get past it.
  int status;
  for (pid_t thread; (thread = waitpid(-1, &status, WNOHANG | __WALL)) >= 0; await_threads(thread ? 0 : -1))
    if (thread) handle(thread, status);
}
