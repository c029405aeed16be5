// Reads in network byte order.

export function be8(at: usize): u32 {
  return load<u8>(at);
}

export function be16(at: usize): u32 {
  return (be8(at) << 8) | be8(at + 1);
}

export function be32(at: usize): u32 {
  return bswap<u32>(load<u32>(at));
}
