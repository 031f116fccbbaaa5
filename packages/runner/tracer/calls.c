// The system calls that matter: one table gives both the seccomp filter and the way to decode each call.
#include "tracer.h"

#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#if defined(__x86_64__)
#define ARCHITECTURE AUDIT_ARCH_X86_64
#elif defined(__aarch64__)
#define ARCHITECTURE AUDIT_ARCH_AARCH64
#else
#error "The tracer knows only x64 and arm64."
#endif

// Newer than some systems' headers. Both architectures number them alike.
enum {
  IO_URING_SETUP = 425, MOVE_MOUNT = 429, OPENAT2 = 437, FACCESSAT2 = 439, FCHMODAT2 = 452, SETXATTRAT = 463,
  GETXATTRAT, LISTXATTRAT, REMOVEXATTRAT, FILE_GETATTR = 468, FILE_SETATTR, LAST_KNOWN = FILE_SETATTR,
};
enum { FILTER_ALLOWS_SPECULATION = 4, FILTER_HAS_LISTENER = 8, FILTER_DEFERS_SIGNALS = 32, RESOLVES_IN_ROOT = 0x10 };
enum { TELL_LISTENER = 0x7fc00000, MAY_WRITE = O_ACCMODE | O_CREAT | O_TRUNC };

/** Where a call has a path. Arguments count from 1, and 0 is none. */
struct operand {
  unsigned char fd, name;
  enum { KEEP, FOLLOW, UNLESS_NOFOLLOW, IF_FOLLOW, AS_OPEN } last_link;
};

struct rule {
  unsigned number;
  void (*enter)(struct call *);
  struct operand to, from;
  unsigned char flags;
};

static void locate(struct call *call, struct operand operand, struct place *place) {
  char name[PATH_MAX];
  uint64_t flags = call->flags;
  int fd = operand.fd ? (int)call->args[operand.fd - 1] : AT_FDCWD;
  if (!operand.name) {
    if (operand.fd) resolve_descriptor(call->thread, fd, place);
    return;
  }
  if (!read_string(call->thread, call->args[operand.name - 1], name)) return;
  bool is_exclusive = flags & O_CREAT && flags & O_EXCL;
  bool follow = operand.last_link == FOLLOW || (operand.last_link == IF_FOLLOW && flags & AT_SYMLINK_FOLLOW) ||
                (operand.last_link == UNLESS_NOFOLLOW && !(flags & AT_SYMLINK_NOFOLLOW)) ||
                (operand.last_link == AS_OPEN && !(flags & O_NOFOLLOW) && !is_exclusive);
  bool takes_at_flags = operand.last_link == UNLESS_NOFOLLOW || operand.last_link == IF_FOLLOW;
  if (!name[0] && takes_at_flags && flags & AT_EMPTY_PATH) resolve_descriptor(call->thread, fd, place);
  else resolve(call->thread, fd, name, follow, place);
}

static void enter_look(struct call *call) {
  log_place(LOOKED, &call->to);
}

/** `fstat` comes this way too, with an empty name. It is frequent, and tells nothing that opening the file did not. */
static void enter_statat(struct call *call) {
  call->flags &= ~(uint64_t)AT_EMPTY_PATH;
  locate(call, (struct operand){1, 2, UNLESS_NOFOLLOW}, &call->to);
  enter_look(call);
}

static void enter_readlink(struct call *call) {
  log_place(call->to.kind == LINK ? READ : LOOKED, &call->to);
}

static void enter_list(struct call *call) {
  if (call->to.kind == FOLDER) log_place(LISTED, &call->to);
}

static void enter_truncate(struct call *call) {
  if (call->args[1] == 0) enter_replace(call);
  else enter_alter(call);
}

static void enter_openat2(struct call *call) {
  struct { uint64_t flags, mode, resolve; } how;
  if (!read_memory(call->thread, call->args[2], &how, sizeof how)) return;
  if (how.resolve & RESOLVES_IN_ROOT) log_gap("it changed what paths mean, as a container does");
  call->flags = how.flags;
  locate(call, (struct operand){1, 2, AS_OPEN}, &call->to);
  enter_open(call);
}

static void enter_execve(struct call *call) {
  if (is_watchman_probe(call)) call->refusal = ENOENT;
  else locate(call, (struct operand){0, 1, FOLLOW}, &call->to);
  enter_execute(call);
}

static void finish_remap(struct call *call, int error) {
  (void)call;
  if (!error) log_gap("it changed what paths mean, as a container does");
}

static void enter_remap(struct call *call) {
  call->finish = finish_remap;
}

static void finish_unknown(struct call *call, int error) {
  (void)call;
  if (error != ENOSYS) log_gap("it made a call that could not be decoded");
}

static void enter_unknown(struct call *call) {
  call->finish = finish_unknown;
}

/** A filter that notifies a listener takes precedence over ours, and nothing would show it. trace.ts knows this clause. */
static void enter_seccomp(struct call *call) {
  if (call->args[0] == SECCOMP_SET_MODE_FILTER && call->flags & FILTER_HAS_LISTENER)
    log_gap("it started a tracer of its own, which hides calls");
}

#define NAME(argument, last_link) {0, argument, last_link}
#define AT(argument, last_link) {argument, argument + 1, last_link}
#define FD {1, 0, KEEP}

static const struct rule RULES[] = {
    {SYS_openat, enter_open, .to = AT(1, AS_OPEN), .flags = 3},
    {OPENAT2, .enter = enter_openat2},
    {SYS_newfstatat, enter_statat, .flags = 4},
    {SYS_statx, enter_statat, .flags = 3},
    {SYS_faccessat, enter_look, .to = AT(1, FOLLOW)},
    {FACCESSAT2, enter_statat, .flags = 4},
    {SYS_readlinkat, enter_readlink, .to = AT(1, KEEP)},
    {SYS_getdents64, enter_list, .to = FD},
    {SYS_execve, .enter = enter_execve},
    {SYS_execveat, enter_execute, .to = AT(1, UNLESS_NOFOLLOW), .flags = 5},
    {SYS_chdir, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_statfs, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_inotify_add_watch, enter_look, .to = NAME(2, FOLLOW)},

    // Times, owners and attributes are no part of a result.
    {SYS_utimensat, enter_statat, .flags = 4},
    {SYS_fchownat, enter_statat, .flags = 5},
    {SYS_getxattr, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_setxattr, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_listxattr, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_removexattr, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_lgetxattr, enter_look, .to = NAME(1, KEEP)},
    {SYS_lsetxattr, enter_look, .to = NAME(1, KEEP)},
    {SYS_llistxattr, enter_look, .to = NAME(1, KEEP)},
    {SYS_lremovexattr, enter_look, .to = NAME(1, KEEP)},
    {GETXATTRAT, enter_statat, .flags = 3},
    {SETXATTRAT, enter_statat, .flags = 3},
    {LISTXATTRAT, enter_statat, .flags = 3},
    {REMOVEXATTRAT, enter_statat, .flags = 3},
    {FILE_GETATTR, enter_statat, .flags = 5},
    {FILE_SETATTR, enter_statat, .flags = 5},

    {SYS_mkdirat, enter_replace, .to = AT(1, KEEP)},
    {SYS_mknodat, enter_replace, .to = AT(1, KEEP)},
    {SYS_unlinkat, enter_replace, .to = AT(1, KEEP)},
    {SYS_symlinkat, enter_replace, .to = AT(2, KEEP)},
    {SYS_linkat, enter_link, .from = AT(1, IF_FOLLOW), .to = AT(3, KEEP), .flags = 5},
    {SYS_renameat, enter_rename, .from = AT(1, KEEP), .to = AT(3, KEEP)},
    {SYS_renameat2, enter_rename, .from = AT(1, KEEP), .to = AT(3, KEEP), .flags = 5},
    {SYS_truncate, enter_truncate, .to = NAME(1, FOLLOW)},
    {SYS_ftruncate, enter_truncate, .to = FD},
    {SYS_fchmod, enter_alter, .to = FD},
    {SYS_fchmodat, enter_alter, .to = AT(1, FOLLOW)},
    {FCHMODAT2, enter_alter, .to = AT(1, UNLESS_NOFOLLOW), .flags = 4},

#ifdef __x86_64__
    {SYS_open, enter_open, .to = NAME(1, AS_OPEN), .flags = 2},
    {SYS_creat, enter_replace, .to = NAME(1, FOLLOW)},
    {SYS_stat, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_lstat, enter_look, .to = NAME(1, KEEP)},
    {SYS_access, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_readlink, enter_readlink, .to = NAME(1, KEEP)},
    {SYS_getdents, enter_list, .to = FD},
    {SYS_utime, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_utimes, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_futimesat, enter_look, .to = AT(1, FOLLOW)},
    {SYS_chown, enter_look, .to = NAME(1, FOLLOW)},
    {SYS_lchown, enter_look, .to = NAME(1, KEEP)},
    {SYS_mkdir, enter_replace, .to = NAME(1, KEEP)},
    {SYS_mknod, enter_replace, .to = NAME(1, KEEP)},
    {SYS_rmdir, enter_replace, .to = NAME(1, KEEP)},
    {SYS_unlink, enter_replace, .to = NAME(1, KEEP)},
    {SYS_symlink, enter_replace, .to = NAME(2, KEEP)},
    {SYS_link, enter_link, .from = NAME(1, KEEP), .to = NAME(2, KEEP)},
    {SYS_rename, enter_rename, .from = NAME(1, KEEP), .to = NAME(2, KEEP)},
    {SYS_chmod, enter_alter, .to = NAME(1, FOLLOW)},
#endif

    {SYS_bind, .enter = enter_bind},
    {SYS_listen, .enter = enter_listen},
    {SYS_connect, .enter = enter_connect},
    {SYS_sendto, .enter = enter_sendto},
    {SYS_sendmsg, .enter = enter_sendmsg},
    {SYS_sendmmsg, .enter = enter_sendmmsg},
    {SYS_read, .enter = enter_read},
    {SYS_readv, .enter = enter_read},

    {SYS_seccomp, enter_seccomp, .flags = 2},
    {SYS_chroot, .enter = enter_remap},
    {SYS_pivot_root, .enter = enter_remap},
    {SYS_mount, .enter = enter_remap},
    {MOVE_MOUNT, .enter = enter_remap},
    {SYS_setns, .enter = enter_remap},
    {SYS_open_by_handle_at, .enter = enter_unknown},
};

#define RULE_COUNT (sizeof RULES / sizeof *RULES)
#define LOAD(field) (struct sock_filter) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define ONLY_IF(test, value) (struct sock_filter) BPF_JUMP(BPF_JMP | test | BPF_K, value, 0, 1)
#define UNLESS(test, value) (struct sock_filter) BPF_JUMP(BPF_JMP | test | BPF_K, value, 1, 0)
#define ANSWER(action) (struct sock_filter) BPF_STMT(BPF_RET | BPF_K, action)

/** Whether the call changes nothing, whatever its arguments. An `open` does that too, unless its flags have MAY_WRITE. */
static bool only_looks(const struct rule *rule) {
  return rule->enter == enter_look || rule->enter == enter_statat || rule->enter == enter_readlink ||
         rule->enter == enter_list;
}

/** Returns what `seccomp` does: a listener if one was asked for, 0, or -1. */
static int load_filter(bool has_listener) {
  struct sock_filter code[2 * RULE_COUNT + 32], *next = code;
  uint32_t on_look = has_listener ? TELL_LISTENER : SECCOMP_RET_TRACE;
  *next++ = LOAD(arch);
  *next++ = UNLESS(BPF_JEQ, ARCHITECTURE);
  *next++ = ANSWER(SECCOMP_RET_TRACE);
  *next++ = LOAD(nr);
  *next++ = ONLY_IF(BPF_JGT, LAST_KNOWN);
  *next++ = ANSWER(SECCOMP_RET_TRACE);
  // A ring opens files with no call. Programs that are refused one use ordinary calls.
  *next++ = ONLY_IF(BPF_JEQ, IO_URING_SETUP);
  *next++ = ANSWER(SECCOMP_RET_ERRNO | ENOSYS);
  for (const struct rule *rule = RULES; rule < RULES + RULE_COUNT; rule++) {
    if (rule->enter == enter_read && !must_stop_at_reads()) continue;
    if (rule->enter == enter_open) {
      *next++ = (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, rule->number, 0, 4);
      *next++ = LOAD(args[rule->flags - 1]);
      *next++ = UNLESS(BPF_JSET, MAY_WRITE);
      *next++ = ANSWER(on_look);
    } else *next++ = ONLY_IF(BPF_JEQ, rule->number);
    *next++ = ANSWER(only_looks(rule) ? on_look : SECCOMP_RET_TRACE);
  }
  *next++ = ANSWER(SECCOMP_RET_ALLOW);

  struct sock_fprog filter = {(unsigned short)(next - code), code};
  // This filter is no sandbox, so it need not make the processor slower than it is for an untraced command.
  unsigned flags = FILTER_ALLOWS_SPECULATION | (has_listener ? FILTER_HAS_LISTENER | FILTER_DEFERS_SIGNALS : 0);
  return (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &filter);
}

/**
 * Makes this process and its descendants stop at the calls in the table. Returns 0 or an errno. There is no listener
 * if none is asked for, before Linux 5.19, or inside a sandbox that has one. Then ptrace reports every call.
 */
int install_filter(int *listener) {
  if (prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) != 0) return errno;
  if (listener && (*listener = load_filter(true)) >= 0) return 0;
  return load_filter(false) == 0 ? 0 : errno;
}

static const struct rule *rule_for(uint64_t number) {
  for (const struct rule *rule = RULES; rule < RULES + RULE_COUNT; rule++)
    if (rule->number == number) return rule;
  return NULL;
}

/** Whether the call is one for the listener that waits for nothing else. Opening a named pipe waits for a writer. */
bool never_waits(struct call *call, uint64_t number) {
  const struct rule *rule = rule_for(number);
  if (!rule || rule->enter != enter_open) return rule && only_looks(rule);
  struct stat status;
  call->flags = call->args[rule->flags - 1];
  locate(call, rule->to, &call->to);
  return !(call->flags & MAY_WRITE) && !(stat(call->to.path, &status) == 0 && S_ISFIFO(status.st_mode));
}

void enter_call(struct call *call, uint32_t architecture, uint64_t number) {
  call->refusal = 0;
  call->from.kind = call->to.kind = UNKNOWN;
  call->from.path[0] = call->to.path[0] = '\0';
  if (architecture != ARCHITECTURE) return log_gap("it ran a program for another architecture");
  const struct rule *rule = rule_for(number);
  if (!rule) return enter_unknown(call);
  call->flags = rule->flags ? call->args[rule->flags - 1] : 0;
  locate(call, rule->from, &call->from);
  locate(call, rule->to, &call->to);
  rule->enter(call);
}
