// Changes the outcome of a stopped thread's call. Each architecture has its own way.
#include "tracer.h"

#include <elf.h>
#include <sys/ptrace.h>
#include <sys/uio.h>
#include <sys/user.h>

#define TRANSFER(request, thread, set, value) \
  (ptrace(request, thread, (void *)(set), &(struct iovec){&(value), sizeof(value)}) == 0)

#ifdef __x86_64__
void refuse_call(pid_t thread, int error) {
  struct user_regs_struct state;
  if (!TRANSFER(PTRACE_GETREGSET, thread, NT_PRSTATUS, state)) return;
  state.orig_rax = -1UL;
  state.rax = (unsigned long)-error;
  (void)TRANSFER(PTRACE_SETREGSET, thread, NT_PRSTATUS, state);
}

enum { RESTARTS_IF_ASKED = -512, ALWAYS_RESTARTS = -513, CODE_SEGMENT_64 = 0x33 }; // ERESTARTSYS and ERESTARTNOINTR

void restart_interrupted_look(pid_t thread) {
  struct user_regs_struct state;
  if (ptrace(PTRACE_GETREGS, thread, NULL, &state) != 0) return;
  if ((long)state.rax != RESTARTS_IF_ASKED || state.cs != CODE_SEGMENT_64) return;
  struct call call = {.thread = thread, .args = {state.rdi, state.rsi, state.rdx, state.r10, state.r8, state.r9}};
  if (!never_waits(&call, state.orig_rax)) return;
  state.rax = (unsigned long)ALWAYS_RESTARTS;
  ptrace(PTRACE_SETREGS, thread, NULL, &state);
}
#else
void refuse_call(pid_t thread, int error) {
  struct user_regs_struct state;
  int none = -1;
  if (!TRANSFER(PTRACE_GETREGSET, thread, NT_PRSTATUS, state)) return;
  state.regs[0] = (unsigned long)-error;
  if (TRANSFER(PTRACE_SETREGSET, thread, NT_ARM_SYSTEM_CALL, none))
    (void)TRANSFER(PTRACE_SETREGSET, thread, NT_PRSTATUS, state);
}

void restart_interrupted_look(pid_t thread) {
  (void)thread;
}
#endif
