// Making photos smaller, one at a time: several decoded at once can get the tab killed.

const LONGEST_PIXELS = 2048;
const SMALL_ENOUGH_BYTES = 1_000_000;
const QUALITY = 0.85;
const ORIENTATION_TAG = 0x0112;

let lastInLine = Promise.resolve();

/** An upright JPEG, or null if this browser cannot decode the file. @param {Blob} file @param {number} longest @returns {Promise<?Blob>} */
export function scaled(file, longest) {
  return (lastInLine = lastInLine.then(() => redraw(file, longest)).catch(() => null));
}

/** @param {Blob} file @param {number} longest */
async function redraw(file, longest) {
  const picture = await createImageBitmap(file);
  const canvas = document.createElement("canvas");
  try {
    const scale = Math.min(1, longest / Math.max(picture.width, picture.height));
    canvas.width = Math.max(1, Math.round(picture.width * scale));
    canvas.height = Math.max(1, Math.round(picture.height * scale));
    const pen = canvas.getContext("2d");
    Object.assign(pen, { fillStyle: "white", imageSmoothingQuality: "high" });
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
    return await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
  } finally {
    picture.close();
    // Safari holds on to a canvas's memory until it is resized.
    canvas.width = canvas.height = 0;
  }
}

/** What to send: a smaller copy with the camera's time and position, or else the file itself. @param {Blob} file */
export async function shrink(file) {
  const smaller = file.size > SMALL_ENOUGH_BYTES && (await scaled(file, LONGEST_PIXELS));
  if (!smaller || smaller.size >= file.size) return file;
  const exif = uprightExif(await file.arrayBuffer());
  return exif ? new Blob([smaller.slice(0, 2), exif, smaller.slice(2)], { type: "image/jpeg" }) : smaller;
}

/** A JPEG's EXIF segment with its orientation reset, since the copy has been turned already. @param {ArrayBuffer} jpeg */
function uprightExif(jpeg) {
  try {
    const view = new DataView(jpeg);
    let at = 2;
    while (view.getUint16(at) !== 0xffe1 || view.getUint32(at + 4) !== 0x45786966) {
      if (view.getUint8(at) !== 0xff || view.getUint8(at + 1) === 0xda) return null;
      at += 2 + view.getUint16(at + 2);
    }
    const segment = jpeg.slice(at, at + 2 + view.getUint16(at + 2));
    const tiff = new DataView(segment, 10);
    const little = tiff.getUint16(0) === 0x4949;
    const directory = tiff.getUint32(4, little);
    for (let index = 0; index < tiff.getUint16(directory, little); index++) {
      const entry = directory + 2 + 12 * index;
      if (tiff.getUint16(entry, little) === ORIENTATION_TAG) tiff.setUint16(entry + 8, 1, little);
    }
    return segment;
  } catch {
    return null;
  }
}
