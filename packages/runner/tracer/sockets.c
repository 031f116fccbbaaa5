// Logs where the command listens and whom it contacts. The reader matches the one with the other.
#include "tracer.h"

#include <arpa/inet.h>
#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/xattr.h>

union address {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
  struct sockaddr_un local;
  char bytes[sizeof(struct sockaddr_storage) + 1]; // So that a name always ends.
};

struct socket {
  enum protocol protocol;
  bool is_v6;
  unsigned long inode;
};

/** Until then no message can be a DNS query, so none is looked at. */
static bool has_used_udp;

static bool read_address(pid_t thread, uint64_t pointer, socklen_t size, union address *address) {
  memset(address, 0, sizeof *address);
  return pointer && size < sizeof address->bytes && read_memory(thread, pointer, address, size);
}

/** Describes the socket that is the call's first argument. Whatever is not UDP is taken for TCP. */
static struct socket socket_of(const struct call *call) {
  char link[64], name[32] = "";
  struct stat status;
  snprintf(link, sizeof link, "/proc/%d/fd/%d", call->thread, (int)call->args[0]);
  getxattr(link, "system.sockprotoname", name, sizeof name - 1);
  return (struct socket){
      .protocol = strncmp(name, "UDP", 3) == 0 ? UDP : strncmp(name, "UNIX", 4) == 0 ? LOCAL : TCP,
      .is_v6 = strstr(name, "v6"),
      .inode = stat(link, &status) == 0 ? status.st_ino : 0,
  };
}

static void log_address(enum event event, enum protocol protocol, bool is_v6, const void *host, unsigned port) {
  char name[INET6_ADDRSTRLEN], text[INET6_ADDRSTRLEN + 16];
  inet_ntop(is_v6 ? AF_INET6 : AF_INET, host, name, sizeof name);
  snprintf(text, sizeof text, is_v6 ? "[%s]:%u" : "%s:%u", name, port);
  struct known *entry = known(text);
  unsigned bit = 1u << ((event == LISTENED) + 2 * (protocol == UDP));
  if (!(entry->logged & bit)) log_record(event, (char)protocol, text);
  entry->logged |= bit;
}

/** The kernel may have chosen the port, and only its tables tell which. */
static void log_own_address(const struct call *call, struct socket socket) {
  char line[512], digits[33];
  snprintf(line, sizeof line, "/proc/%d/net/%s%s", call->thread, socket.protocol == UDP ? "udp" : "tcp",
           socket.is_v6 ? "6" : "");
  FILE *table = fopen(line, "r");
  if (!table) return;
  while (fgets(line, sizeof line, table)) {
    unsigned port, host[4] = {0};
    unsigned long inode;
    int fields = sscanf(line, "%*s %32[0-9A-F]:%x %*s %*s %*s %*s %*s %*s %*s %lu", digits, &port, &inode);
    if (fields != 3 || inode != socket.inode) continue;
    sscanf(digits, "%8x%8x%8x%8x", &host[0], &host[1], &host[2], &host[3]);
    log_address(LISTENED, socket.protocol, socket.is_v6, host, port);
    break;
  }
  fclose(table);
}

/** Puts a Unix socket's name in `call->to`. An abstract name is no path, and starts with `@`. */
static void resolve_local(struct call *call, const union address *address) {
  const char *name = address->bytes + offsetof(struct sockaddr_un, sun_path);
  if (name[0]) resolve(call->thread, AT_FDCWD, name, true, &call->to);
  else snprintf(call->to.path, PATH_MAX, "@%s", name + 1);
}

static void finish_local_bind(struct call *call, int error) {
  log_place(error ? LOOKED : REPLACED, &call->to);
  if (!error) log_record(LISTENED, LOCAL, call->to.path);
}

static void finish_udp_bind(struct call *call, int error) {
  if (!error) log_own_address(call, socket_of(call));
}

void enter_bind(struct call *call) {
  union address address;
  if (!read_address(call->thread, call->args[1], (socklen_t)call->args[2], &address)) return;
  if (address.any.sa_family == AF_UNIX) {
    resolve_local(call, &address);
    log_place(TOUCHED, &call->to);
    call->finish = finish_local_bind;
  } else if (socket_of(call).protocol == UDP) call->finish = finish_udp_bind;
}

static void finish_listen(struct call *call, int error) {
  struct socket socket = socket_of(call);
  if (!error && socket.protocol == TCP) log_own_address(call, socket);
}

void enter_listen(struct call *call) {
  call->finish = finish_listen;
}

static void finish_local_contact(struct call *call, int error) {
  if (error == ENOENT || error == ENOTDIR) log_place(LOOKED, &call->to);
  else log_record(CONNECTED, LOCAL, call->to.path);
}

/** Connecting a UDP socket sends nothing. Resolvers do it with these ports, to learn which address they would use. */
static bool is_probe_port(unsigned port) {
  return port == 0 || port == 9 || port == 65535;
}

static void contact(struct call *call, uint64_t pointer, socklen_t size, bool is_sending) {
  union address address;
  if (!read_address(call->thread, pointer, size, &address)) return;
  int family = address.any.sa_family;
  if (family == AF_UNIX) {
    resolve_local(call, &address);
    call->finish = finish_local_contact;
  } else if (family == AF_INET || family == AF_INET6) {
    enum protocol protocol = socket_of(call).protocol;
    unsigned port = ntohs(address.v4.sin_port); // It lies at the same place in both.
    if (protocol == UDP && !is_sending && is_probe_port(port)) return;
    if (protocol == UDP) has_used_udp = true;
    const void *host = family == AF_INET ? (void *)&address.v4.sin_addr : (void *)&address.v6.sin6_addr;
    log_address(CONNECTED, protocol, family == AF_INET6, host, port);
  } else if (family != AF_UNSPEC && family != AF_NETLINK) log_gap("it used a kind of socket that cannot be traced");
}

void enter_connect(struct call *call) {
  contact(call, call->args[1], (socklen_t)call->args[2], false);
}

/** Logs the name that a message asks for, if it has the shape of a DNS query: a header, and then counted labels. */
static void log_question(pid_t thread, uint64_t pointer, size_t size) {
  enum { HEADER = 12, MAX_LABEL = 63 };
  unsigned char query[HEADER + 256];
  if (size > sizeof query) size = sizeof query;
  if (!has_used_udp || size <= HEADER || !read_memory(thread, pointer, query, size)) return;
  if (query[2] & 0xf8 || memcmp(query + 4, "\0\1\0\0\0\0", 6) != 0) return;
  size_t at = HEADER;
  for (size_t length; at < size && (length = query[at]); at += length + 1) {
    if (length > MAX_LABEL) return;
    query[at] = '.';
  }
  if (at > HEADER && at < size) log_record(ASKED, UDP, (char *)query + HEADER + 1);
}

void enter_sendto(struct call *call) {
  contact(call, call->args[4], (socklen_t)call->args[5], true);
  log_question(call->thread, call->args[1], call->args[2]);
}

static void send_message(struct call *call, uint64_t pointer) {
  struct msghdr message;
  struct iovec first;
  if (!read_memory(call->thread, pointer, &message, sizeof message)) return;
  contact(call, (uintptr_t)message.msg_name, message.msg_namelen, true);
  if (has_used_udp && message.msg_iovlen && read_memory(call->thread, (uintptr_t)message.msg_iov, &first, sizeof first))
    log_question(call->thread, (uintptr_t)first.iov_base, first.iov_len);
}

void enter_sendmsg(struct call *call) {
  send_message(call, call->args[1]);
}

void enter_sendmmsg(struct call *call) {
  for (unsigned index = 0; index < (unsigned)call->args[2] && index < IOV_MAX; index++)
    send_message(call, call->args[1] + index * sizeof(struct mmsghdr));
}
