declare module 'bzip2-wasm' {
  export default class BZip2 {
    init(): Promise<void>
    compress(data: Uint8Array, blockSize: number, capacity: number): Uint8Array
  }
}

declare module 'fs-native-extensions' {
  const extensions: {
    tryLock(descriptor: number, options?: { shared?: boolean }): boolean
    swapSync(a: string, b: string): void
  }
  export default extensions
}
