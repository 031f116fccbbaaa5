// Reports which paths a command touches. It judges nothing: src/system/tracing reads its log.
#ifndef TRACER_H
#define TRACER_H

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <unistd.h>

/** The first character of a record. */
enum event {
  // About a path. The second character is a `kind`.
  TOUCHED = 'b', // A call that may change it has begun.
  LOOKED = 's',
  READ = 'r',
  LISTED = 'l',
  REPLACED = 'w', // Created, emptied or removed: nothing of the old content is left.
  ALTERED = 'u',  // Changed without being read, but the old content may be left.
  APPENDED = 'p', // Opened for appending. It is also READ and REPLACED.
  // About an address. The second character is a `protocol`.
  LISTENED = 'L',
  CONNECTED = 'C',
  ASKED = 'Q', // The text is the host name in a DNS query.
  // About the run.
  VERSION = 'V',
  GAP = 'G',
  NOT_STARTED = 'E',
  END = 'Z',
};

enum kind { ABSENT = 'a', REGULAR = 'f', FOLDER = 'd', LINK = 'l', OTHER = 'o', UNKNOWN = 0 };

enum protocol { TCP = 't', UDP = 'u', LOCAL = 'x' };

/** A real path, and what was there when it was resolved. An UNKNOWN place is never logged. */
struct place {
  enum kind kind;
  char path[PATH_MAX];
};

/** A system call of one thread, from its entry to its exit. */
struct call {
  pid_t thread;
  uint64_t args[6];
  /** Set on entry if the result matters. `error` is 0 or an errno. */
  void (*finish)(struct call *, int error);
  /** Set on entry to an errno, if the call is not to be made. */
  int refusal;
  uint64_t flags;
  struct place from, to;
};

/** What the command's process tells the tracer, through shared memory, about the time before its program ran. */
struct launch {
  int filter_error, start_error;
};

// log.c
struct known {
  struct known *next;
  unsigned logged;
  unsigned folder_in; // The era in which it was last seen to be a folder.
  char path[];
};
struct known *known(const char *path);
void log_begin(int fd);
void log_record(enum event, char detail, const char *text);
void log_place(enum event, const struct place *);
void log_gap(const char *clause);
void log_end(int start_error);

// paths.c
bool read_memory(pid_t, uint64_t address, void *into, size_t size);
bool read_string(pid_t, uint64_t address, char into[PATH_MAX]);
enum kind kind_at(const char *path);
void resolve(pid_t, int folder_fd, const char *name, bool follow, struct place *);
void resolve_descriptor(pid_t, int fd, struct place *);
void drop_name(char *path);
void forget_folders(void);

// files.c
void enter_open(struct call *);
void enter_execute(struct call *);
void enter_rename(struct call *);
void enter_link(struct call *);
void enter_replace(struct call *);
void enter_alter(struct call *);

// sockets.c
void enter_bind(struct call *);
void enter_listen(struct call *);
void enter_connect(struct call *);
void enter_sendto(struct call *);
void enter_sendmsg(struct call *);
void enter_sendmmsg(struct call *);

// keyboard.c
int watch_keyboard(void);
bool must_stop_at_reads(void);
void enter_read(struct call *);
void note_opening(const char *path);
void log_keyboard(void);

// listener.c
#ifdef __x86_64__
#define CAN_LISTEN true
#else
#define CAN_LISTEN false // restart_interrupted_look knows only the registers of x64.
#endif
struct pollfd;
/** Returns 0 or an errno. */
int send_listener(int channel, int listener);
/** `source` is ready. It starts as the channel through which the listener comes, and then becomes the listener. */
void serve_listener(struct pollfd *source);

// registers.c
/** Makes the call at whose entry the thread has stopped fail with this errno. */
void refuse_call(pid_t, int error);
/** A signal ends the wait for the listener, and the call would then fail with EINTR, which no program expects of `stat`. */
void restart_interrupted_look(pid_t);

// watchman.c
void hide_watchman(void);
bool is_watchman_note(const char *path);
bool is_watchman_probe(const struct call *);

// calls.c
int install_filter(int *listener);
bool never_waits(struct call *, uint64_t number);
void enter_call(struct call *, uint32_t architecture, uint64_t number);

// supervise.c
int attach(pid_t command);
void supervise(pid_t command, int channel, const struct launch *);

#endif
