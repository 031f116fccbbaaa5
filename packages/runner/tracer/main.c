// Usage: tracer [--no-listener] [--hide-watchman] LOG PROGRAM [ARGUMENT]...
//
// This process becomes the program, so whoever started it sees the program's own pid, signals and status. The tracing
// is done by a daemon outside its process tree and group, which lives for as long as anything that it traces.
#include "tracer.h"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

static bool send_number(int channel, int number) {
  return send(channel, &number, sizeof number, MSG_NOSIGNAL) == sizeof number;
}

static bool receive_number(int channel, int *number) {
  return recv(channel, number, sizeof *number, MSG_WAITALL) == sizeof *number;
}

/** Whoever reads the command's output waits until nobody holds it open. */
static void close_all_but(int log, int watcher, int channel) {
  for (int fd = 0; fd < 1024; fd++)
    if (fd != log && fd != watcher && fd != channel) close(fd);
}

static void run_daemon(pid_t command, int channel, int log, int watcher, const struct launch *launch) {
  int go;
  if (chdir("/") != 0 || !send_number(channel, getpid()) || !receive_number(channel, &go)) return;
  int error = attach(command);
  send_number(channel, error);
  if (error) return;
  close_all_but(log, watcher, channel);
  log_begin(log);
  supervise(command, channel, launch);
}

/** Returns 0 once this process is being traced, or an errno. */
static int start_daemon(int log, int channel[2], const struct launch *launch) {
  int watcher = watch_keyboard();
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, channel) != 0) return errno;
  pid_t command = getpid(), middle = fork();
  if (middle < 0) return errno;
  if (middle == 0) {
    close(channel[0]);
    if (setsid() > 0 && fork() == 0) run_daemon(command, channel[1], log, watcher, launch);
    _exit(0);
  }
  close(channel[1]);
  waitpid(middle, NULL, 0);

  int daemon, error;
  if (!receive_number(channel[0], &daemon)) return ECHILD;
  // Under Yama, only an ancestor may attach without this. Elsewhere it fails, and is not needed.
  prctl(PR_SET_PTRACER, (unsigned long)daemon, 0UL, 0UL, 0UL);
  return send_number(channel[0], 0) && receive_number(channel[0], &error) ? error : ECHILD;
}

/** Returns only if it failed, with the errno. */
static int become(char **command) {
  execvp(command[0], command);
  return errno;
}

/** Not being able to trace a command is no reason not to run it. */
static void become_untraced(char **command, int log) {
  log_begin(log);
  log_gap("ptrace is refused here");
  log_end(0);
  become(command);
}

int main(int count, char **arguments) {
  bool may_listen = CAN_LISTEN;
  for (; count > 1; arguments++, count--) {
    if (strcmp(arguments[1], "--no-listener") == 0) may_listen = false;
    else if (strcmp(arguments[1], "--hide-watchman") == 0) hide_watchman();
    else break;
  }
  if (count < 3) {
    fputs("Usage: tracer [--no-listener] [--hide-watchman] LOG PROGRAM [ARGUMENT]...\nSource: " SOURCE_HASH "\n", stderr);
    return 2;
  }
  char **command = arguments + 2;
  int channel[2], listener = -1;
  int log = open(arguments[1], O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  struct launch *launch = mmap(NULL, sizeof *launch, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (log < 0 || launch == MAP_FAILED || start_daemon(log, channel, launch) != 0) {
    become_untraced(command, log);
    perror(command[0]);
    return 127;
  }
  launch->filter_error = install_filter(may_listen ? &listener : NULL);
  if (listener >= 0) launch->start_error = send_listener(channel[0], listener);
  if (!launch->start_error) launch->start_error = become(command);
  return 127;
}
