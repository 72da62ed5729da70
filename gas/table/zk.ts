import type { TableSection } from "./rows.js";

const NOTES = "commitments, payload_hashes";

/** A verification always pays for decoding its key, so that no receipt shows whether the key was cached. */
export const zk: TableSection = {
  feature: "zk",
  natives: [
    ["zk.is_available()", 3, "zkIsAvailable"],
    ["zk.verify_groth16_bn254(vk_hex, proof_hex, public_inputs)", 100, "zkVerifyWithKey"],
    ["zk.verify_groth16(vk_id, proof_hex, public_inputs)", 100, "zkVerify"],
    ["zk.has_verifying_key(vk_id)", 20, "zkHasKey"],
    ["zk.get_vk_info(vk_id)", 20, "zkKeyInfo"],
    ["zk.warm_verified_proofs(requests)", 20, "zkVerifyAll"],
    ["zk.clear_prepared_vk_cache()", 3, "zkClearCache"],
    ["zk.clear_verified_proof_cache()", 3, "zkClearCache"],
    ["zk.shielded_note_append_commitments(note_count, filled_subtrees, commitments)", 200, "zkAppend"],
    ["zk.shielded_command_nullifier_digest(input_nullifiers)", 50, "zkNullifierDigest"],
    [
      "zk.shielded_command_binding(nullifier_digest, target_digest, payload_digest, relayer_digest, expiry_digest, chain_digest, entrypoint_digest, version_digest, fee, public_amount)",
      50,
      "zkCommandBinding",
    ],
    ["zk.shielded_command_execution_tag(nullifier_digest, command_binding)", 50, "zkExecutionTag"],
    ["zk.shielded_output_payload_hash(payload_hex)", 10, "zkPayloadHash"],
    ["zk.shielded_output_payload_hashes(payload_hexes)", 10, "zkPayloadHashes"],
    [`zk.shielded_deposit_public_inputs(contract_name, old_root, amount, ${NOTES})`, 50, "zkDepositInputs"],
    [`zk.shielded_transfer_public_inputs(contract_name, old_root, input_nullifiers, ${NOTES})`, 50, "zkTransferInputs"],
    [
      `zk.shielded_withdraw_public_inputs(contract_name, old_root, amount, recipient, input_nullifiers, ${NOTES})`,
      50,
      "zkWithdrawInputs",
    ],
    [
      `zk.shielded_command_public_inputs(contract_name, old_root, command_binding, execution_tag, fee, public_amount, input_nullifiers, ${NOTES})`,
      50,
      "zkCommandInputs",
    ],
  ],
  prices: {
    zkProof: [7_000_000, "proof verified: its points and the pairings"],
    zkKey: [1_200_000, "verifying key: its first four points"],
    zkKeyPoint: [25_000, "further point of a verifying key"],
    zkInput: [90_000, "public input of a proof"],
    zkPermutation: [40_000, "Poseidon permutation; a node of the note tree takes two"],
    zkElement: [80, "field element taken or given, beside its hex digits"],
    zkRegistryField: [60, "field of a registered key, beside reading it"],
  },
};
