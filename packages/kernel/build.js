// Compiles the kernel. V8 inlines no WebAssembly, and a call costs more than most of these
// functions do, so Binaryen inlines far more than the compiler's own settings would.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const MAX_INLINED_EXPRESSIONS = 400;

let compiled;
const { error } = await asc.main(
  ['../../assembly/index.ts', '--config', '../../assembly/asconfig.json', '--outFile', 'kernel'],
  { stderr: process.stderr, writeFile: (_, contents) => (compiled = contents) },
);
if (error) process.exit(1);

const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } =
  binaryen.Features;
const kernel = binaryen.readBinary(compiled);
kernel.setFeatures(
  SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals,
);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
binaryen.setFlexibleInlineMaxSize(MAX_INLINED_EXPRESSIONS);
binaryen.setAllowInliningFunctionsWithLoops(true);
kernel.optimize();
mkdirSync('dist', { recursive: true });
writeFileSync('dist/kernel.wasm', kernel.emitBinary());
