// What `static/bundle.mjs` supplies.

declare module "txlab-wasm" {
  export default function init(options: {
    module_or_path: WebAssembly.Module;
  }): Promise<{ memory: WebAssembly.Memory }>;
  export function handle(request: string): string;
}

declare const ENGINE_FILES: Record<"bsl" | "php" | "sql", { worker: string; wasm: string }>;
