/** Ed25519 by libsodium's rules, for a key of 32 bytes and a signature of 64. */
export declare function verify(key: usize, message: usize, messageSize: i32, signature: usize): bool;
