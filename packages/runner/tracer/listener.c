// Most calls only look at a path, and their results do not matter. The kernel reports those to a seccomp listener, which
// it runs on the caller's own processor. A ptrace stop wakes another one twice, at several times the cost.
#include "tracer.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

// As in <linux/seccomp.h>, which is older on some systems.
struct notice {
  uint64_t id;
  uint32_t thread, flags, number, architecture;
  uint64_t instruction, args[6];
};
struct reply {
  uint64_t id;
  int64_t value;
  int32_t error;
  uint32_t flags;
};
#define RECEIVE _IOWR('!', 0, struct notice)
#define REPLY _IOWR('!', 1, struct reply)
#define SET_FLAGS _IOW('!', 4, uint64_t)
enum { CONTINUE = 1, WAKES_ON_SAME_PROCESSOR = 1 };

/** A message that carries one descriptor. */
#define MESSAGE(name) \
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))] = {0}, byte = 0; \
  struct iovec data = {&byte, 1}; \
  struct msghdr name = {.msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control}

int send_listener(int channel, int listener) {
  MESSAGE(message);
  struct cmsghdr *header = CMSG_FIRSTHDR(&message);
  *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof listener), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
  memcpy(CMSG_DATA(header), &listener, sizeof listener);
  return sendmsg(channel, &message, MSG_NOSIGNAL) == 1 ? 0 : errno;
}

/** Gives -1 if the command has started without a listener. */
static int receive_listener(int channel) {
  MESSAGE(message);
  int listener = -1;
  if (recvmsg(channel, &message, 0) != 1 || !CMSG_FIRSTHDR(&message)) return -1;
  memcpy(&listener, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof listener);
  ioctl(listener, SET_FLAGS, (uint64_t)WAKES_ON_SAME_PROCESSOR); // From Linux 6.6.
  return listener;
}

static void answer(int listener) {
  static struct call call;
  struct notice notice = {0};
  if (ioctl(listener, RECEIVE, &notice) != 0) return; // A signal has taken the caller away.
  call.thread = (pid_t)notice.thread;
  memcpy(call.args, notice.args, sizeof call.args);
  enter_call(&call, notice.architecture, notice.number);
  ioctl(listener, REPLY, &(struct reply){.id = notice.id, .error = -call.refusal, .flags = call.refusal ? 0 : CONTINUE});
}

void serve_listener(struct pollfd *source) {
  static bool has_arrived;
  int fd = source->fd;
  if (has_arrived && source->revents & POLLIN) return answer(fd);
  source->fd = has_arrived ? -1 : receive_listener(fd);
  has_arrived = true;
  close(fd);
}
