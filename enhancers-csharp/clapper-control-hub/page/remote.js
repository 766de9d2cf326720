/** @typedef {{ id: number, title?: string | null, duration?: number, asked?: boolean }} Item */
/** @typedef {{ marker_type: number, title: string | null, start: number, end: number }} Marker */

const STATES = ["Stopped", "Buffering", "Paused", "Playing"];
const PLAYING = 3;
const FIRST_CUSTOM_MARKER = 101;

// A phone cannot lay out a queue of a million.
const ROWS_BEFORE = 20;
const ROWS = 200;

const token = new URLSearchParams(location.search).get("token") ?? "";
const player = { state: 0, position: 0, volume: 1, mute: false, controllable: false, played_index: -1, items: /** @type {Item[]} */ ([]) };

/** @type {WebSocket} */
let socket;
/** @type {Marker[]} */
let markers = [];
/** @type {Item | undefined} */
let marked;
/** @type {HTMLInputElement | null} The slider that a finger is on, which events must not move. */
let held = null;
let queueIsStale = false;

/** @param {string} id */
const part = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {string} path @param {Record<string, string>} query */
const address = (path, query = {}) => `${path}?${new URLSearchParams({ ...query, token })}`;

/** @param {string} command */
const send = (command) => socket.readyState === WebSocket.OPEN && socket.send(command);

/** @param {Item} item */
const nameOf = (item) => item.title ?? "Untitled";

/** @param {number} seconds */
function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((value) => String(Math.floor(value)));
  return `${hours === "0" ? minutes : `${hours}:${minutes.padStart(2, "0")}`}:${rest.padStart(2, "0")}`;
}

/**
 * Text from the player only ever becomes a text node.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {Item} item */
async function load(item) {
  item.asked = true;
  const reply = await fetch(address("/item", { id: String(item.id), timeline: "true" }));
  if (reply.status === 200) {
    const { timeline, ...details } = await reply.json();
    Object.assign(item, details);
    markers = item === marked ? timeline : markers;
    showQueueSoon();
  }
}

function showPlayer() {
  const item = player.items[player.played_index];
  const duration = item?.duration ?? 0;
  const position = held === part("seek") ? held.valueAsNumber : player.position;
  part("status").textContent = socket.readyState === WebSocket.OPEN ? STATES[player.state] : "Connecting…";
  part("title").textContent = item ? nameOf(item) : "Nothing is playing";
  part("chapter").textContent = markers.findLast((marker) => marker.marker_type < FIRST_CUSTOM_MARKER && marker.start <= position)?.title ?? "";
  part("position").textContent = clock(position);
  part("duration").textContent = duration ? clock(duration) : "";
  part("toggle").ariaLabel = player.state === PLAYING ? "Pause" : "Play";
  part("mute").ariaPressed = String(player.mute);
  part("level").textContent = `${Math.round(player.volume * 100)}%`;
  part("seek").max = String(duration);
  part("seek").value = String(position);
  part("volume").value = held === part("volume") ? held.value : String(player.volume);
  part("seek").disabled = part("back").disabled = part("forward").disabled = !duration;
  part("previous").disabled = !player.controllable || !player.items[player.played_index - 1];
  part("next").disabled = !player.controllable || !player.items[player.played_index + 1];
  part("add").hidden = !player.controllable;
}

/** @param {Item} item */
function rowOf(item) {
  if (!item.asked) {
    load(item);
  }

  const pick = make(
    "button",
    { className: "pick", disabled: !player.controllable, onclick: () => send(`select ${item.id}`) },
    make("span", { className: "name" }, nameOf(item)),
    make("span", { className: "length" }, item.duration ? clock(item.duration) : ""),
  );
  const remove = make("button", { hidden: !player.controllable, ariaLabel: `Remove ${nameOf(item)}`, onclick: () => send(`remove ${item.id}`) }, "×");
  return make("li", { ariaCurrent: String(item === marked) }, pick, remove);
}

/** @param {Marker} marker @param {number} duration */
function tickOf(marker, duration) {
  const isCustom = marker.marker_type >= FIRST_CUSTOM_MARKER;
  const tick = make("span", { title: marker.title ?? "", className: isCustom ? "custom" : "" });
  tick.style.left = `${Math.min(marker.start / duration, 1) * 100}%`;
  tick.style.width = `${(isCustom ? Math.max(Math.min(marker.end, duration) - marker.start, 0) / duration : 0) * 100}%`;
  return tick;
}

function showQueue() {
  queueIsStale = false;
  const item = player.items[player.played_index];
  if (item !== marked) {
    [marked, markers] = [item, []];
    if (item) {
      load(item);
    }
  }

  const first = item ? Math.max(0, player.played_index - ROWS_BEFORE) : 0;
  const duration = item?.duration;
  part("queue").replaceChildren(...player.items.slice(first, first + ROWS).map(rowOf));
  part("markers").replaceChildren(...(duration ? markers.map((marker) => tickOf(marker, duration)) : []));
  showPlayer();
}

function showQueueSoon() {
  if (!queueIsStale) {
    queueIsStale = true;
    requestAnimationFrame(showQueue);
  }
}

/** @param {MessageEvent<string>} frame */
function follow(frame) {
  const { event, queue, ...fields } = JSON.parse(frame.data);
  if (event === "snapshot" || event.endsWith("_changed")) {
    Object.assign(player, fields, queue);
    queue?.items.forEach((/** @type {Item} */ item) => (item.asked = true));
  } else if (event === "item_added") {
    player.items.splice(fields.index, 0, { id: fields.id });
  } else if (event === "item_removed") {
    player.items.splice(fields.index, 1);
  } else if (event === "item_repositioned") {
    player.items.splice(fields.after, 0, ...player.items.splice(fields.before, 1));
  } else if (event === "queue_cleared") {
    player.items = [];
  } else if (event === "item_updated") {
    // It is asked for again if it is shown.
    delete player.items.find((item) => item.id === fields.id)?.asked;
  }

  (event.endsWith("_changed") && event !== "played_index_changed" ? showPlayer : showQueueSoon)();
}

function connect() {
  socket = new WebSocket(`ws://${location.host}${address("/websocket")}`);
  socket.onmessage = follow;
  socket.onclose = () => {
    showPlayer();
    setTimeout(connect, 1000);
  };
}

/** @param {number} seconds */
const seek = (seconds) => send(`seek ${Math.max(0, (player.position = seconds)).toFixed(3)}`);

/** @param {number} step */
const skip = (step) => send(`select ${player.items[player.played_index + step].id}`);

part("toggle").onclick = () => send("toggle_play");
part("back").onclick = () => seek(player.position - 10);
part("forward").onclick = () => seek(player.position + 10);
part("previous").onclick = () => skip(-1);
part("next").onclick = () => skip(1);
part("mute").onclick = () => send(`set_mute ${!player.mute}`);
part("seek").oninput = () => {
  held = part("seek");
  showPlayer();
};
part("seek").onchange = () => {
  held = null;
  seek(part("seek").valueAsNumber);
};
part("volume").oninput = () => send(`set_volume ${(held = part("volume")).valueAsNumber.toFixed(2)}`);
part("volume").onchange = () => (held = null);
part("add").onsubmit = (event) => {
  event.preventDefault();
  send(`add ${new URL(part("link").value).href}`);
  part("link").value = "";
};
connect();
