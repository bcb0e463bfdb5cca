/** On Linux, a child's `maxRSS` is never less than the size of its parent. It imports nothing, so its text can be run. */
export function peakMegabytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS / 1024;
  const status = process.getBuiltinModule('node:fs').readFileSync('/proc/self/status', 'utf8');
  return /VmHWM:\s+(\d+)/.exec(status)[1] / 1024;
}
