// What the calls on files mean. A handler finds its path in `call->to`, and any source in `call->from`.
// A call that only reads is logged on entry, which saves stopping the caller a second time.
#include "tracer.h"

#include <dirent.h>
#include <elf.h>

#define MAX_INTERPRETERS 6
#define EXCHANGE 2 // RENAME_EXCHANGE

/** Notes what is there now, before another thread can see the change and take it for the old state. */
static void await_change(struct call *call, void (*finish)(struct call *, int)) {
  log_place(TOUCHED, &call->from);
  log_place(TOUCHED, &call->to);
  call->finish = finish;
}

/** A call that fails has changed nothing, but has found out something. */
static bool has_failed(struct call *call, int error) {
  if (!error) return false;
  log_place(LOOKED, &call->from);
  log_place(LOOKED, &call->to);
  return true;
}

static void finish_replace(struct call *call, int error) {
  if (has_failed(call, error)) return;
  log_place(REPLACED, &call->to);
  if (call->to.kind == FOLDER) forget_folders();
}

/** A file that cannot be created for want of its folder tells only of that folder. Its own name is often random. */
static void finish_create(struct call *call, int error) {
  if (error == ENOENT && call->to.kind == ABSENT) {
    drop_name(call->to.path);
    call->to.kind = kind_at(call->to.path);
  }
  finish_replace(call, error);
}

void enter_replace(struct call *call) {
  await_change(call, finish_replace);
}

static void finish_alter(struct call *call, int error) {
  if (!has_failed(call, error)) log_place(ALTERED, &call->to);
}

void enter_alter(struct call *call) {
  await_change(call, finish_alter);
}

static void finish_rewrite(struct call *call, int error) {
  if (has_failed(call, error)) return;
  log_place(READ, &call->to);
  if (call->flags & O_APPEND) log_place(APPENDED, &call->to);
  log_place(REPLACED, &call->to);
}

void enter_open(struct call *call) {
  uint64_t flags = call->flags, mode = flags & O_ACCMODE;
  if (mode != O_WRONLY) note_opening(call->to.path);
  if (is_watchman_note(call->to.path)) call->refusal = ENOENT;
  else if (flags & (O_PATH | O_DIRECTORY)) log_place(LOOKED, &call->to); // O_TMPFILE includes O_DIRECTORY.
  else if (flags & O_CREAT && call->to.kind == ABSENT) await_change(call, finish_create);
  else if (flags & O_TRUNC) enter_replace(call);
  else if (mode == O_RDONLY) log_place(READ, &call->to);
  else if (mode == O_WRONLY && !(flags & O_APPEND)) enter_alter(call);
  else await_change(call, finish_rewrite);
}

static void finish_link(struct call *call, int error) {
  if (has_failed(call, error)) return;
  log_place(READ, &call->from);
  log_place(REPLACED, &call->to);
}

void enter_link(struct call *call) {
  await_change(call, finish_link);
}

static bool extend(struct place *place, size_t length, const char *name) {
  return (size_t)snprintf(place->path + length, PATH_MAX - length, "/%s", name) < PATH_MAX - length;
}

/** Logs a move that has happened, and for a folder, the move of everything in it. Overwrites both places. */
static void log_move(struct place *from, struct place *to) {
  log_place(READ, from);
  if (from->kind == FOLDER) log_place(LISTED, from);
  log_place(REPLACED, from);
  log_place(REPLACED, to);
  if (from->kind != FOLDER || to->kind == UNKNOWN) return;

  size_t from_length = strlen(from->path), to_length = strlen(to->path);
  DIR *folder = opendir(to->path);
  bool is_complete = folder;
  for (struct dirent *entry; is_complete && (entry = readdir(folder));) {
    if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
    is_complete = extend(from, from_length, entry->d_name) && extend(to, to_length, entry->d_name);
    from->kind = kind_at(to->path);
    to->kind = ABSENT;
    if (is_complete) log_move(from, to);
  }
  if (folder) closedir(folder);
  if (!is_complete) log_gap("it moved a folder that could not be listed");
}

static void finish_rename(struct call *call, int error) {
  if (has_failed(call, error)) return;
  bool has_folder = call->from.kind == FOLDER || call->to.kind == FOLDER;
  if (has_folder) forget_folders();
  if (call->flags & EXCHANGE) {
    log_place(READ, &call->to);
    if (has_folder) log_gap("it swapped a folder with another path");
  }
  log_move(&call->from, &call->to);
}

void enter_rename(struct call *call) {
  await_change(call, finish_rename);
}

static bool find_loader(int fd, const Elf64_Ehdr *header, char into[PATH_MAX]) {
  for (unsigned index = 0; index < header->e_phnum; index++) {
    Elf64_Phdr part;
    if (pread(fd, &part, sizeof part, (off_t)(header->e_phoff + index * sizeof part)) != sizeof part) break;
    if (part.p_type != PT_INTERP || part.p_filesz >= PATH_MAX) continue;
    into[part.p_filesz] = '\0';
    return pread(fd, into, part.p_filesz, (off_t)part.p_offset) == (ssize_t)part.p_filesz;
  }
  return false;
}

static bool find_interpreter(const char *program, char into[PATH_MAX]) {
  int fd = open(program, O_RDONLY | O_NONBLOCK);
  if (fd < 0) {
    if (access(program, X_OK) == 0) log_gap("it ran a program that could not be read");
    return false;
  }
  union {
    Elf64_Ehdr elf;
    char text[257];
  } head;
  memset(&head, 0, sizeof head);
  bool found = false;
  if (read(fd, head.text, sizeof head.text - 1) > 2 && memcmp(head.text, "#!", 2) == 0)
    found = sscanf(head.text + 2, "%255s", into) == 1;
  else if (memcmp(head.text, ELFMAG, SELFMAG) == 0 && head.text[EI_CLASS] == ELFCLASS64)
    found = find_loader(fd, &head.elf, into);
  close(fd);
  return found;
}

/** The kernel opens a program's interpreter itself, with no call to be seen. */
void enter_execute(struct call *call) {
  char interpreter[PATH_MAX];
  log_place(READ, &call->to);
  for (int depth = 0; depth < MAX_INTERPRETERS; depth++) {
    if (call->to.kind != REGULAR || !find_interpreter(call->to.path, interpreter)) return;
    resolve(call->thread, AT_FDCWD, interpreter, true, &call->to);
    log_place(READ, &call->to);
  }
}
