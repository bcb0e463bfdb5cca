const PIECE_BYTES = 1 << 20;

/** Sends a file a piece at a time, each when the last has been taken. */
export async function upload(
  file: File,
  send: (piece: { size: number; offset: number; bytes: Uint8Array }) => Promise<unknown>,
  progress: (share: number) => void,
): Promise<void> {
  for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
    const bytes = new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer());
    await send({ size: file.size, offset, bytes });
    progress((offset + bytes.length) / file.size);
  }
}
