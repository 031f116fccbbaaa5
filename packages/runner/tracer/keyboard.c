// Notices input from the terminal. Stopping at every read is slow, so inotify is asked to report reads of the device.
#include "tracer.h"

#include <sys/inotify.h>
#include <sys/sysmacros.h>

static const char OWN_TERMINAL[] = "/dev/tty", CLAUSE[] = "it read from the keyboard";

static bool has_terminal, missed_a_watch;
static dev_t input_terminal;
static int watcher = -1;

/** Returns a descriptor that the daemon must keep open, or -1. */
int watch_keyboard(void) {
  struct stat status;
  if (isatty(0) && fstat(0, &status) == 0) input_terminal = status.st_rdev;
  int terminal = open(OWN_TERMINAL, O_RDONLY | O_NONBLOCK);
  has_terminal = input_terminal || terminal >= 0;
  if (terminal >= 0) close(terminal);
  if (has_terminal) watcher = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  if (watcher >= 0 && input_terminal && inotify_add_watch(watcher, "/proc/self/fd/0", IN_ACCESS) < 0) {
    close(watcher);
    watcher = -1;
  }
  return watcher;
}

/** A user has only so many watchers. */
bool must_stop_at_reads(void) {
  return has_terminal && watcher < 0;
}

void enter_read(struct call *call) {
  char link[64];
  struct stat status;
  snprintf(link, sizeof link, "/proc/%d/fd/%d", call->thread, (int)call->args[0]);
  if (stat(link, &status) != 0 || !S_ISCHR(status.st_mode)) return;
  if (status.st_rdev == input_terminal || status.st_rdev == makedev(5, 0)) log_gap(CLAUSE);
}

/** Every terminal's programs read through this one name, so it is watched only once the command has opened it. */
void note_opening(const char *path) {
  if (watcher < 0 || strcmp(path, OWN_TERMINAL) != 0) return;
  if (inotify_add_watch(watcher, OWN_TERMINAL, IN_ACCESS) < 0) missed_a_watch = true;
}

void log_keyboard(void) {
  struct inotify_event event;
  if (watcher >= 0 && read(watcher, &event, sizeof event) > 0 && event.mask & IN_ACCESS) log_gap(CLAUSE);
  else if (missed_a_watch) log_gap("it may have read from the keyboard");
}
