// Tells the screen that something it shows may have changed: saving, sending or downloading.

const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

export function changed() {
  for (const listener of listeners) listener();
}
