// Turns a call's arguments into a real path, while the caller is stopped: later, its links may lead elsewhere.
#include "tracer.h"

#include <sys/uio.h>

#define MAX_LINKS 40 // As in the kernel.
#define PAGE 4096u

static const char TOO_LONG[] = "it used a path that is too long to trace";

/** Ends whenever a folder is moved or removed. */
static unsigned era = 1;

void forget_folders(void) {
  era++;
}

bool read_memory(pid_t thread, uint64_t address, void *into, size_t size) {
  struct iovec local = {into, size}, remote = {(void *)(uintptr_t)address, size};
  ssize_t got = process_vm_readv(thread, &local, 1, &remote, 1, 0);
  // With a bad address, or a caller that has been killed, the call does nothing either.
  if (got < 0 && errno != EFAULT && errno != ESRCH) log_gap("it made a call that could not be decoded");
  return got == (ssize_t)size;
}

bool read_string(pid_t thread, uint64_t address, char into[PATH_MAX]) {
  for (size_t length = 0, size; length < PATH_MAX; length += size) {
    size = PAGE - (address + length) % PAGE; // The next page may not exist.
    if (size > 256) size = 256;
    if (size > PATH_MAX - length) size = PATH_MAX - length;
    if (!read_memory(thread, address + length, into + length, size)) return false;
    if (memchr(into + length, '\0', size)) return true;
  }
  return false;
}

enum kind kind_at(const char *path) {
  struct stat status;
  if (lstat(path, &status) != 0) return errno == ENOENT || errno == ENOTDIR || errno == ENAMETOOLONG ? ABSENT : OTHER;
  if (S_ISREG(status.st_mode)) return REGULAR;
  return S_ISDIR(status.st_mode) ? FOLDER : S_ISLNK(status.st_mode) ? LINK : OTHER;
}

static enum kind remembered_kind_at(const char *path) {
  struct known *entry = known(path);
  if (entry->folder_in == era) return FOLDER;
  enum kind kind = kind_at(path);
  if (kind == FOLDER) entry->folder_in = era;
  return kind;
}

static bool read_link(const char *path, char into[PATH_MAX]) {
  ssize_t length = readlink(path, into, PATH_MAX - 1);
  if (length >= 0) into[length] = '\0';
  return length >= 0;
}

/** False for what has no path, such as a pipe. */
static bool path_of_descriptor(pid_t thread, int fd, char into[PATH_MAX]) {
  char link[64];
  if (fd == AT_FDCWD) snprintf(link, sizeof link, "/proc/%d/cwd", thread);
  else snprintf(link, sizeof link, "/proc/%d/fd/%d", thread, fd);
  if (read_link(link, into)) return into[0] == '/';
  if (errno != ENOENT && errno != ESRCH) log_gap("it made a call that could not be decoded");
  return false;
}

void resolve_descriptor(pid_t thread, int fd, struct place *place) {
  place->kind = path_of_descriptor(thread, fd, place->path) ? kind_at(place->path) : UNKNOWN;
  if (place->kind == ABSENT) place->kind = UNKNOWN; // It has been removed, or never had a name.
}

static bool append_name(char path[PATH_MAX], const char *name, size_t size) {
  size_t length = path[1] ? strlen(path) : 0;
  if (length + size + 2 > PATH_MAX) return false;
  path[length] = '/';
  memcpy(path + length + 1, name, size);
  path[length + 1 + size] = '\0';
  return true;
}

void drop_name(char *path) {
  char *slash = strrchr(path, '/');
  slash[slash == path] = '\0';
}

/** Reads a link as `thread` would. */
static bool target_of(pid_t thread, const char *link, char into[PATH_MAX]) {
  if (strcmp(link, "/proc/self") != 0 && strcmp(link, "/proc/thread-self") != 0) return read_link(link, into);
  snprintf(into, PATH_MAX, "%d", thread);
  return true;
}

/** Walks `name` as the kernel is about to, and logs each link that it follows. */
void resolve(pid_t thread, int folder_fd, const char *name, bool follow, struct place *place) {
  char ahead[2 * PATH_MAX], target[PATH_MAX];
  char *path = place->path;
  place->kind = UNKNOWN;
  if (name[0] == '/') strcpy(path, "/");
  else if (!name[0] || !path_of_descriptor(thread, folder_fd, path)) return;
  place->kind = FOLDER;

  int links = 0;
  for (char *rest = strcpy(ahead, name); *(rest += strspn(rest, "/"));) {
    const char *step = rest;
    size_t size = strcspn(rest, "/");
    rest += size;
    if (size == 1 && step[0] == '.') continue;
    if (size == 2 && step[0] == '.' && step[1] == '.') {
      if (place->kind != FOLDER) return;
      log_place(LOOKED, place); // The result depends on a folder that is not part of it.
      drop_name(path);
      continue;
    }
    if (!append_name(path, step, size)) goto too_long;
    if (place->kind == FOLDER) place->kind = remembered_kind_at(path);
    else if (place->kind != OTHER) place->kind = ABSENT;
    if (place->kind != LINK || !(follow || *rest)) continue;

    log_place(READ, place);
    if (++links > MAX_LINKS || !target_of(thread, path, target)) return;
    size_t length = strlen(target), left = strlen(rest) + 1;
    if (length + left > sizeof ahead) goto too_long;
    memmove(ahead + length, rest, left);
    rest = memcpy(ahead, target, length);
    if (target[0] == '/') strcpy(path, "/");
    else drop_name(path);
    place->kind = FOLDER;
  }
  return;

too_long:
  log_gap(TOO_LONG);
  place->kind = UNKNOWN;
}
