// The build puts these files into the program as bytes.

declare module '*.ttf' {
  const bytes: Uint8Array;
  export default bytes;
}
declare module '*.woff' {
  export { default } from '*.ttf';
}
declare module '*.wasm' {
  export { default } from '*.ttf';
}
