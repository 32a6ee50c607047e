// Lets zstep's long tasks take turns with the browser; src/platform/turns.rs is the other end.
// Rust keeps a part of its stack in its own memory, which the browser does not switch, so that is done here.
"use strict";

const taskImports = (() => {
  const TURN_MS = 30;
  const canSuspend = "Suspending" in WebAssembly;

  const waiting = [];
  const spareStacks = [];
  // Unlike a timer, a message is not slowed down in a hidden tab.
  const { port1: bell, port2: ear } = new MessageChannel();
  let running = null;
  let turnEnd = 0;
  // The tasks that one frame starts share one turn.
  let isSharingTurn = false;

  function enter(task) {
    task.outerStack = wasm_exports.__stack_pointer.value;
    wasm_exports.__stack_pointer.value = task.stack;
    running = task;
  }

  function leave(task) {
    if (running !== task) return;
    task.stack = wasm_exports.__stack_pointer.value;
    wasm_exports.__stack_pointer.value = task.outerStack;
    running = null;
  }

  function start() {
    // A task that another starts is simply a part of that one.
    if (!canSuspend || running) return;
    if (!isSharingTurn) {
      isSharingTurn = true;
      turnEnd = performance.now() + TURN_MS;
      queueMicrotask(() => (isSharingTurn = false));
    }
    const stack = spareStacks.pop() ?? wasm_exports.zstep_new_stack();
    const task = { stack, waitedMs: 0 };
    enter(task);
    const end = WebAssembly.promising(wasm_exports.zstep_run_task)();
    leave(task);
    end.catch(reportError).then(() => {
      leave(task);
      spareStacks.push(stack);
    });
  }

  function awaitTurn() {
    const task = running;
    leave(task);
    return new Promise((resume) => {
      waiting.push({ task, resume, since: performance.now() });
      bell.postMessage(null);
    });
  }

  ear.onmessage = () => {
    const { task, resume, since } = waiting.shift();
    task.waitedMs += performance.now() - since;
    turnEnd = performance.now() + TURN_MS;
    enter(task);
    resume();
  };

  return {
    zstep_start_task: start,
    zstep_is_turn_over: () => running !== null && performance.now() > turnEnd,
    zstep_await_turn: canSuspend ? new WebAssembly.Suspending(awaitTurn) : () => {},
    // A task's clock stands still while it waits, so that a frame's time is the frame's alone.
    zstep_now: () => performance.now() - (running?.waitedMs ?? 0),
  };
})();
