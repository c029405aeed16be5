export const probes: string[] = [];
