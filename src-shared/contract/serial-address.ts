const RTS = /\+rts$/i;

/** A serial device's name may end in `+rts`, for an RS-485 adapter that works only while RTS is raised. */
export const splitSerialAddress = (address: string): { path: string; rts: boolean } => ({
  path: address.replace(RTS, ''),
  rts: RTS.test(address),
});

export const serialAddress = (path: string, rts: boolean): string => (rts ? `${path}+rts` : path);
