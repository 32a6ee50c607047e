// Joins zstep.wasm to the page; src/platform/browser.rs is the other end.
// miniquad's gl.js provides canvas, importObject, wasm_exports, wasm_memory, clipboard, resize and into_sapp_keycode.
"use strict";

(() => {
  // Parsing takes several times a file's size, and WebAssembly has 4 GiB at most.
  const MAX_FILE_MIB = 256;
  // Safari refuses a page that changes its address more than 100 times in 30 seconds.
  const ADDRESS_INTERVAL_MS = 350;
  // Other pages of the same host share the browser's storage.
  const STORED = "zstep:";
  const CLAIM_PATIENCE_MS = 1000;
  const GRAPHICS_PATIENCE_MS = 3000;

  const [cover, status, picker] = ["cover", "status", "files"].map((id) => document.getElementById(id));
  const inbox = [];
  let shown = { query: "", edited: false };
  let addressTimer = null;

  const textAt = (start, length) => new TextDecoder().decode(new Uint8Array(wasm_memory.buffer, start, length));
  const encoded = (delivery) => new TextEncoder().encode(JSON.stringify(delivery));

  function giveUp(text) {
    cover.textContent = text;
    cover.hidden = false;
  }

  function deliver(delivery, contents = []) {
    inbox.push(encoded(delivery), ...contents);
    importObject.env.sapp_schedule_update();
  }

  async function deliverFiles(files) {
    const names = files.map((file) => file.name);
    if (files.reduce((sum, file) => sum + file.size, 0) > MAX_FILE_MIB * 2 ** 20) {
      const advice = "the desktop program takes larger ones";
      return deliver({ trouble: `${names.join(", ")}: the page opens at most ${MAX_FILE_MIB} MiB of files; ${advice}` });
    }
    try {
      const contents = await Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
      deliver({ files: names }, contents);
    } catch (error) {
      deliver({ trouble: `cannot read ${names.join(", ")}: ${error.message}` });
    }
  }

  function updateAddress() {
    if (addressTimer !== null || shown.query === "" || shown.query === location.search + location.hash) return;
    addressTimer = setTimeout(() => {
      addressTimer = null;
      updateAddress();
    }, ADDRESS_INTERVAL_MS);
    history.replaceState(null, "", shown.query);
  }

  async function copy(text) {
    clipboard = text;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page on plain HTTP has no clipboard object. gl.js answers the copy event with `clipboard`.
      if (!document.execCommand("copy")) prompt("The browser did not allow copying. Copy it from here:", text);
    }
  }

  const requests = {
    show(outside) {
      if (shown.title === undefined) cover.hidden = true;
      if (outside.status !== shown.status) status.textContent = outside.status;
      status.setAttribute("aria-busy", outside.busy);
      document.title = outside.title;
      shown = outside;
      updateAddress();
    },
    pickFiles: () => picker.click(),
    // A browser may refuse, and an iPhone has no such call. The lesson then fills the page as it is.
    fullScreen: ({ wanted }) => (wanted ? document.documentElement.requestFullscreen?.() : document.exitFullscreen?.())?.catch(() => {}),
    download({ name, text }) {
      const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
    copy: ({ text }) => copy(text),
    copyLink: ({ query }) => copy(new URL(query, location.href).href),
    store({ name, text }) {
      try {
        if (text === null) localStorage.removeItem(STORED + name);
        else localStorage.setItem(STORED + name, text);
      } catch (error) {
        if (name !== "settings") deliver({ trouble: `the browser keeps no recovery copy of your edits: ${error.message}` });
      }
    },
    // The lock lasts as long as the page. On plain HTTP there are none, and other tabs offer the copy too.
    claim: ({ name }) => navigator.locks?.request(STORED + name, () => new Promise(() => {})),
  };

  const imports = {
    ...taskImports,
    zstep_density: () => devicePixelRatio,
    zstep_inbox_length: () => inbox[0]?.length ?? -1,
    zstep_inbox_take: (into) => new Uint8Array(wasm_memory.buffer, into >>> 0).set(inbox.shift()),
    zstep_request(start, length) {
      const request = JSON.parse(textAt(start >>> 0, length));
      requests[request.kind](request);
    },
    // macroquad calls this with no text for as long as Ctrl+C is down.
    sapp_set_clipboard() {},
  };

  // The page that this one replaces may hold its claim a moment longer, and lets go once it is asked for.
  async function isClaimed(key) {
    const asked = navigator.locks?.request(key, { signal: AbortSignal.timeout(CLAIM_PATIENCE_MS) }, () => false);
    return asked?.catch((error) => error.name === "TimeoutError");
  }

  // What the browser has stored, less what another open page has claimed.
  async function stored() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(STORED));
      const claimed = await Promise.all(keys.map(isClaimed));
      const free = keys.filter((key, index) => !claimed[index] && localStorage.getItem(key) !== null);
      return Object.fromEntries(free.map((key) => [key.slice(STORED.length), localStorage.getItem(key)]));
    } catch {
      return {};
    }
  }

  // Replaces the handler of gl.js, which knows neither Cmd nor keyboard layouts, and turns "?" into "/".
  function onKey(event) {
    const isDown = event.type === "keydown";
    const isTyped = [...event.key].length === 1;
    const command = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const isBrowsers = /^F\d+$/.test(event.key) || (event.altKey && event.key.startsWith("Arrow"));
    if (isBrowsers) return;
    const code = into_sapp_keycode(event.code.replace(/^Meta/, "Control"));
    const modifiers = (event.shiftKey ? SAPP_MODIFIER_SHIFT : 0) | (command ? SAPP_MODIFIER_CTRL : 0);
    if (!isDown) return wasm_exports.key_up(code, modifiers);
    wasm_exports.key_down(code, modifiers, event.repeat);
    if (isTyped) wasm_exports.key_press(event.key.codePointAt(0));
    const latin = /^[ -~]$/.test(event.key) ? event.key : event.code.replace(/^(Key|Digit)/, "");
    if (!command || /^[acoszy=+0-]$/i.test(latin)) event.preventDefault();
  }

  function listen() {
    Object.assign(canvas, { onkeydown: onKey, onkeyup: onKey, onkeypress: null });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    // A drag that ends outside the page must still end.
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    window.ondrop = (event) => {
      event.preventDefault();
      deliverFiles([...event.dataTransfer.files]);
    };
    picker.addEventListener("change", async () => {
      await deliverFiles([...picker.files]);
      // Otherwise choosing the same file again would be no change.
      picker.value = "";
      canvas.focus();
    });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || deliver("leftFullScreen"));
    setInterval(() => shown.wants_frames && importObject.env.sapp_schedule_update(), 500);
    // A link that differs only in its scene does not load the page by itself.
    window.addEventListener("hashchange", () => location.reload());
    window.addEventListener("beforeunload", (event) => {
      if (shown.edited) event.preventDefault();
    });
    window.addEventListener("error", (event) => {
      if (!(event.error instanceof WebAssembly.RuntimeError)) return;
      giveUp("zstep has stopped, perhaps for lack of memory.\nLoad the page again, with a smaller picture or scene.");
    });
    canvas.addEventListener("webglcontextlost", () => giveUp("The browser took WebGL away. Load the page again."));
  }

  // The first request for WebGL waits while the browser starts its graphics. A worker can wait without a pause.
  function wakeGraphics() {
    const source = 'postMessage(!!new OffscreenCanvas(1, 1).getContext("webgl"))';
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    return new Promise((done) => {
      worker.onmessage = worker.onerror = done;
      setTimeout(done, GRAPHICS_PATIENCE_MS);
    }).then(() => worker.terminate());
  }

  async function start() {
    if (location.protocol === "file:") throw new Error("a browser loads it only from a web server");
    const graphics = wakeGraphics();
    const response = await fetch("zstep.wasm");
    if (!response.ok) throw new Error(`the server answered ${response.status} for zstep.wasm`);
    // Compiling from a stream would fail on a server that does not know the type of a .wasm file.
    const module = await WebAssembly.compile(await response.arrayBuffer());
    await graphics;
    // Resizing waits for the graphics once there is a context, so it comes first.
    window.high_dpi = true;
    resize(canvas);
    if (!canvas.getContext("webgl")) throw new Error("this browser offers no WebGL");
    await new Promise((next) => setTimeout(next));
    Object.assign(importObject.env, imports);
    // Libraries import some calls that zstep never makes, such as opening a hyperlink.
    for (const { name } of WebAssembly.Module.imports(module)) {
      importObject.env[name] ??= () => console.error(`the page does not provide ${name}`);
    }
    wasm_exports = (await WebAssembly.instantiate(module, importObject)).exports;
    wasm_memory = wasm_exports.memory;
    // What follows the # never reaches a server, so a scene travels there.
    const carried = [...new URLSearchParams(location.hash.slice(1))].filter(([name]) => name === "ron");
    const parameters = [...new URLSearchParams(location.search), ...carried];
    inbox.push(encoded({ start: { parameters, stored: await stored() } }));
    wasm_exports.main();
    listen();
  }

  start().catch((error) => giveUp(`zstep cannot start: ${error.message}.`));
})();
