// The log is a row of records: an `event`, one character of detail, a text, and a zero byte.
// The last record holds the FNV-1a hash of all the others, so that no damage goes unnoticed.
#include "tracer.h"

#define FNV_BASIS 2166136261u
#define BUCKETS (1u << 17)

static FILE *out;
static uint32_t checksum = FNV_BASIS;
static struct known *buckets[BUCKETS];

static uint32_t fnv(uint32_t hash, const char *bytes, size_t size) {
  while (size--) hash = (hash ^ (unsigned char)*bytes++) * 16777619u;
  return hash;
}

/** What is remembered about a path. */
struct known *known(const char *path) {
  size_t size = strlen(path) + 1;
  struct known **bucket = &buckets[fnv(FNV_BASIS, path, size) % BUCKETS];
  for (struct known *each = *bucket; each; each = each->next)
    if (strcmp(each->path, path) == 0) return each;
  struct known *added = calloc(1, sizeof *added + size);
  if (!added) abort();
  memcpy(added->path, path, size);
  added->next = *bucket;
  return *bucket = added;
}

void log_begin(int fd) {
  out = fdopen(fd, "w");
  log_record(VERSION, '-', "1");
}

void log_record(enum event event, char detail, const char *text) {
  if (!out) return;
  char head[] = {(char)event, detail};
  size_t size = strlen(text) + 1;
  checksum = fnv(fnv(checksum, head, sizeof head), text, size);
  fwrite(head, 1, sizeof head, out);
  fwrite(text, 1, size, out);
}

/** Tools touch the same paths over and over, and only the first event of each sort tells anything. */
static void log_once(enum event event, char detail, const char *text) {
  if (!out) return;
  struct known *entry = known(text);
  unsigned bit = 1u << (event % 32);
  if (!(entry->logged & bit)) log_record(event, detail, text);
  entry->logged |= bit;
}

static bool is_within(const char *path, const char *folder) {
  size_t length = strlen(folder);
  return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}

void log_place(enum event event, const struct place *place) {
  const char *path = place->path;
  bool is_device = is_within(path, "/dev") && !is_within(path, "/dev/shm"); // That one holds ordinary files.
  if (place->kind == UNKNOWN || is_device || is_within(path, "/proc") || is_within(path, "/sys")) return;
  log_once(event, (char)place->kind, path);
}

void log_gap(const char *clause) {
  log_once(GAP, '-', clause);
}

/** Whatever is reported after this is dropped. */
void log_end(int start_error) {
  char number[16];
  snprintf(number, sizeof number, "%d", start_error);
  if (start_error) log_record(NOT_STARTED, '-', number);
  snprintf(number, sizeof number, "%u", checksum);
  log_record(END, '-', number);
  if (out) fclose(out);
  out = NULL;
}
