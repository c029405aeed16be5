/** The source of a constant array in kernel memory. */
export function kernelTable(name: string, type: string, values: number[], about: string): string {
  const figures = values.map((value) => Number(value.toPrecision(5)));
  return `/** ${about} */\nexport const ${name} = memory.data<${type}>([${figures.join()}], 16);\n`;
}
