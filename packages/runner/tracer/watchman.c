// What Watchman tells a tool comes through a socket, where no trace can follow. So it is made to seem not installed, and
// tools list files themselves. A program or a socket that merely fails will not do: Jest 30 then runs no test, and succeeds.
#include "tracer.h"

/** Jest notes the socket in this file, and would go straight to it. */
static const char JEST_NOTE[] = "haste-map-watchman-sockname-";
/** The calls by which tools find out whether Watchman is there. */
static const char *const PROBES[] = {"--version", "get-sockname", "list-capabilities"};

static bool is_hidden;

void hide_watchman(void) {
  is_hidden = true;
  unsetenv("WATCHMAN_SOCK");
}

static const char *last_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

bool is_watchman_note(const char *path) {
  return is_hidden && strncmp(last_name(path), JEST_NOTE, sizeof JEST_NOTE - 1) == 0;
}

/** For an `execve`. Any other use of Watchman shows that the command needs it, so it is hidden no longer. */
bool is_watchman_probe(const struct call *call) {
  char text[PATH_MAX];
  if (!is_hidden || !read_string(call->thread, call->args[0], text) || strcmp(last_name(text), "watchman") != 0)
    return false;
  for (uint64_t at = call->args[1], word; read_memory(call->thread, at, &word, sizeof word) && word; at += sizeof word) {
    if (!read_string(call->thread, word, text)) break;
    for (size_t index = 0; index < sizeof PROBES / sizeof *PROBES; index++)
      if (strcmp(text, PROBES[index]) == 0) return true;
  }
  return is_hidden = false;
}
