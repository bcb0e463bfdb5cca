/** Above this, it takes ten times as long and gains a sixth. */
const LEVEL = 9;

export type Compress = (bytes: Uint8Array) => Uint8Array;

/** Only a thread that writes a log loads it. Reading uses fzstd, which needs no waiting for. */
export async function loadCompressor(): Promise<Compress> {
  const { default: zstd } = await import('@foxglove/wasm-zstd');
  await zstd.isLoaded;
  return (bytes) => zstd.compress(bytes, LEVEL);
}
