import { spawnSync } from 'node:child_process';
import type { Tool } from '@cellmos/testing';

function pythonCan(name: string, debianPackage: string, code: string): Tool {
  return {
    name,
    install: `apt-get install ${debianPackage}`,
    present: () => spawnSync('python3', ['-c', code]).status === 0,
  };
}

function library(file: string, debianPackage: string): Tool {
  return pythonCan(file, debianPackage, `import ctypes; ctypes.CDLL("${file}")`);
}

/** What `encode` and `decode` need. */
export const CODEC_TOOLS: Tool[] = [
  { name: 'python3', install: 'apt-get install python3' },
  library('libbcg729.so.0', 'libbcg729-0'),
  library('libopencore-amrnb.so.0', 'libopencore-amrnb0'),
  library('libopencore-amrwb.so.0', 'libopencore-amrwb0'),
  library('libvo-amrwbenc.so.0', 'libvo-amrwbenc0'),
  library('libspandsp.so.2', 'libspandsp2'),
];

/** What the codecs and `pesq` need: pip compiles PESQ. */
export const SPEECH_TOOLS: Tool[] = [
  ...CODEC_TOOLS,
  { name: 'gcc', install: 'apt-get install gcc' },
  pythonCan('venv', 'python3-venv', 'import ensurepip'),
  pythonCan(
    'Python.h',
    'python3-dev',
    'import sysconfig; open(sysconfig.get_path("include") + "/Python.h")',
  ),
];
