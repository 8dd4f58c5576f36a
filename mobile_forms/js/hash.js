// Ids and SHA-256. Over plain HTTP a browser withholds crypto.subtle and randomUUID, and sending must still work.

/** @param {Uint8Array} bytes */
const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return hex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** @param {ArrayBuffer} content */
export async function sha256(content) {
  return hex(new Uint8Array(crypto.subtle ? await crypto.subtle.digest("SHA-256", content) : digest(content)));
}

/** FIPS 180-4, 6.2. @param {ArrayBuffer} content */
function digest(content) {
  const primes = [];
  for (let n = 2; primes.length < 64; n++) if (primes.every((prime) => n % prime)) primes.push(n);
  const fraction = (x) => ((x % 1) * 2 ** 32) | 0;
  const turn = (word, bits) => (word >>> bits) | (word << (32 - bits));
  const constants = Int32Array.from(primes, (prime) => fraction(Math.cbrt(prime)));
  const state = Int32Array.from(primes.slice(0, 8), (prime) => fraction(Math.sqrt(prime)));

  const padded = new Uint8Array(Math.ceil((content.byteLength + 9) / 64) * 64);
  const view = new DataView(padded.buffer);
  padded.set(new Uint8Array(content));
  padded[content.byteLength] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(content.byteLength * 8));

  const w = new Int32Array(64);
  for (let start = 0; start < padded.length; start += 64) {
    let [a, b, c, d, e, f, g, h] = state;
    for (let t = 0; t < 64; t++) {
      if (t < 16) w[t] = view.getInt32(start + 4 * t);
      else {
        const early = w[t - 15], late = w[t - 2];
        w[t] = w[t - 16] + (turn(early, 7) ^ turn(early, 18) ^ (early >>> 3)) + w[t - 7] + (turn(late, 17) ^ turn(late, 19) ^ (late >>> 10));
      }
      const first = h + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) + ((e & f) ^ (~e & g)) + constants[t] + w[t];
      const second = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g, g = f, f = e, e = (d + first) | 0, d = c, c = b, b = a, a = (first + second) | 0;
    }
    [a, b, c, d, e, f, g, h].forEach((word, index) => (state[index] += word));
  }
  state.forEach((word, index) => view.setInt32(4 * index, word));
  return padded.buffer.slice(0, 32);
}
