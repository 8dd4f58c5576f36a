// Finding a bearing by its QR label. The address in a label is ignored: only its code counts.

import { button, dialog, fill, h, icon, note } from "../dom.js";

const SCAN_EVERY_MS = 200;
const LOOK_ALIKES = { O: "0", I: "1", L: "1" };

/** @param {string} text A code in any case and spacing, or a label's whole address. */
function codeIn(text) {
  const last = text.replace(/[/\s]+$/, "").split("/").at(-1);
  return last.replace(/[\s-]/g, "").toUpperCase().replace(/[OIL]/g, (letter) => LOOK_ALIKES[letter]);
}

/** Runs until the video leaves the page. @param {HTMLVideoElement} video @param {(text: string) => void} onText */
async function watch(video, onText) {
  const detector = new BarcodeDetector({ formats: ["qr_code"] });
  const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } });
  try {
    Object.assign(video, { srcObject: stream, muted: true, hidden: false });
    await video.play();
    while (video.isConnected) {
      const [found] = await detector.detect(video);
      if (found) onText(found.rawValue);
      await new Promise((resolve) => setTimeout(resolve, SCAN_EVERY_MS));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

/** @template T @param {(code: string) => T | undefined} find @param {string} where @returns {Promise<T | undefined>} */
function scan(find, where) {
  return dialog("Find a bearing by its label", (close) => {
    const problem = h("div", { role: "alert" }), video = h("video", { playsinline: true, hidden: true });
    const input = h("input", { autocapitalize: "characters", autocomplete: "off", spellcheck: "false" });
    const look = (text) => {
      const code = codeIn(text), found = find(code);
      if (found) return close(found);
      const reason = code.length === 10 ? `No bearing ${where} has the label ${code.slice(0, 5)}-${code.slice(5)}.` : "A label's code has ten letters and digits.";
      return fill(problem, note("warn", "alert", reason));
    };
    if ("BarcodeDetector" in window) {
      watch(video, look).catch(() => {
        video.hidden = true;
        fill(problem, note("plain", "camera", "The camera cannot scan just now. Type the code."));
      });
    }
    const onsubmit = (event) => {
      event.preventDefault();
      look(input.value);
    };
    return h("form.stack", { onsubmit }, video, h("label.field", {}, h("span", {}, "Code under the QR label"), input), problem,
      h("div.buttons", {}, button("Cancel", () => close()), h("button.primary", {}, "Find")));
  });
}

/** @template T @param {(code: string) => T | undefined} find @param {string} where @param {(found: T) => void} open */
export function scanButton(find, where, open) {
  return button([icon("scan"), "Label"], () => scan(find, where).then((found) => found && open(found)));
}
