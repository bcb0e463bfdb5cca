import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { distPath, FOLDERS } from './paths';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.png': 'image/png',
  '.mkv': 'video/x-matroska',
  '.mp4': 'video/mp4',
};

const WINDOW_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; media-src 'self'; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/** A user's file, or a camera's, never runs anything. */
const FILE_POLICY = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'";
export const FILES_PREFIX = '/files/';

const isPlainName = (name: string | undefined): name is string => /^[^./\\:\0][^/\\:\0]*$/.test(name ?? '');

/** `folder/name`, for a folder that a window may read from. Nothing else resolves. */
export function resolveFile(dataDir: string, path: string): string | undefined {
  const [folder = '', name, ...deeper] = path.split('/');
  return Object.hasOwn(FOLDERS, folder) && isPlainName(name) && deeper.length === 0
    ? join(dataDir, folder, name)
    : undefined;
}

export interface FileResponse {
  status: number;
  headers: Record<string, string>;
  body?: Readable;
}

/** The window's own files, and the user's media and exports. Both hosts serve them through this. */
export async function serveFile(
  dataDir: string,
  pathname: string,
  range: string | undefined,
): Promise<FileResponse> {
  const isUsers = pathname.startsWith(FILES_PREFIX);
  const name = decode(isUsers ? pathname.slice(FILES_PREFIX.length) : pathname.slice(1) || 'index.html');
  const path = isUsers
    ? resolveFile(dataDir, name)
    : isPlainName(name)
      ? distPath('renderer', name)
      : undefined;
  const info = path === undefined ? undefined : await stat(path).catch(() => undefined);
  if (!path || !info?.isFile()) return { status: 404, headers: {} };

  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? '') ?? [];
  const start = Number(first ?? 0);
  const end = Math.min(last ? Number(last) : Infinity, info.size - 1);
  if (first && start > end) return { status: 416, headers: { 'Content-Range': `bytes */${info.size}` } };
  const headers = {
    'Content-Type': TYPES[extname(path).toLowerCase()] ?? 'application/octet-stream',
    'Content-Length': String(end - start + 1),
    'Content-Security-Policy': isUsers ? FILE_POLICY : WINDOW_POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-cache',
    'Accept-Ranges': 'bytes',
    ...(first && { 'Content-Range': `bytes ${start}-${end}/${info.size}` }),
  };
  return {
    status: first ? 206 : 200,
    headers,
    body: info.size > 0 ? createReadStream(path, { start, end }) : undefined,
  };
}

function decode(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return '';
  }
}
