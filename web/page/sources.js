// A scene's text from a file or from the address, and the address of a text. Failures are errors for the reader.

const MOST_BYTES = 2 << 20;
const TOO_LARGE = "The scene has more than 2 MB, which is too much for this page; the fixfn command draws it.";
export const PREFIX = "#scene=";

/** In the encodings that the library reads. @type {(file: Blob) => Promise<string>} */
export async function readFile(file) {
  if (file.size > MOST_BYTES) throw new Error(TOO_LARGE);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** @type {(text: string) => Promise<string>} */
export async function toAddress(text) {
  const packed = new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte));
  return PREFIX + btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @type {(hash: string) => Promise<string>} */
export async function fromAddress(hash) {
  let size = 0;
  // A short address can unpack to any size.
  const limit = new TransformStream({
    transform: (/** @type {Uint8Array} */ chunk, stream) =>
      (size += chunk.length) > MOST_BYTES ? stream.error() : stream.enqueue(chunk),
  });
  try {
    const digits = hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(digits), (byte) => byte.charCodeAt(0))]);
    return await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).text();
  } catch {
    throw new Error(size > MOST_BYTES ? TOO_LARGE : "The scene in the address is damaged or cut short.");
  }
}
