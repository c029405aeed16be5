// The host's callbacks. None is called per media packet, and each may call back into the kernel.

/** The signal record holds a message. */
export declare function onSignal(): void;
/** The window record holds the addresses and SSRC of a new stream. */
export declare function onStreamStart(stream: usize): void;
export declare function onStreamEnd(stream: usize): void;
/** The window record holds a finished window. */
export declare function onWindow(stream: usize): void;
/** The window record holds the first packet that came through another tunnel. */
export declare function onTunnelChange(stream: usize): void;
/** The `Format` that signalling gives to a payload type. */
export declare function formatOf(stream: usize, payloadType: i32): i32;
