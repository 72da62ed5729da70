/**
 * The fields of CometBFT 0.38's ABCI that Kiln reads or writes. Protobuf skips the others, and only numbers and wire
 * types must match, so enumerations are integers here and messages of one shape share a definition.
 */
export const SCHEMA = `
syntax = "proto3";

message Request {
  oneof method {
    Text echo = 1;
    Empty flush = 2;
    Empty info = 3;
    Genesis initChain = 5;
    Query query = 6;
    Candidate checkTx = 8;
    Empty commit = 11;
    Empty listSnapshots = 12;
    Offer offerSnapshot = 13;
    ChunkName loadSnapshotChunk = 14;
    Chunk applySnapshotChunk = 15;
    Draft prepareProposal = 16;
    Block processProposal = 17;
    Empty extendVote = 18;
    Empty verifyVoteExtension = 19;
    Block finalizeBlock = 20;
  }
}

message Response {
  oneof method {
    Text exception = 1;
    Text echo = 2;
    Empty flush = 3;
    Info info = 4;
    Initialized initChain = 6;
    Answer query = 7;
    Result checkTx = 9;
    Committed commit = 12;
    Snapshots listSnapshots = 13;
    Verdict offerSnapshot = 14;
    LoadedChunk loadSnapshotChunk = 15;
    ChunkVerdict applySnapshotChunk = 16;
    Proposal prepareProposal = 17;
    Verdict processProposal = 18;
    Empty extendVote = 19;
    Verdict verifyVoteExtension = 20;
    Finalized finalizeBlock = 21;
  }
}

message Empty {}
message Text { string message = 1; }
message Timestamp { int64 seconds = 1; int32 nanos = 2; }
message Verdict { int32 result = 1; }

message Info { string data = 1; string version = 2; uint64 appVersion = 3; int64 height = 4; bytes appHash = 5; }
message BlockLimits { int64 maxGas = 2; }
message Consensus { BlockLimits block = 1; }
message PublicKey { bytes ed25519 = 1; }
message ValidatorUpdate { PublicKey key = 1; int64 power = 2; }
message Genesis {
  Timestamp time = 1; string chainId = 2; Consensus consensus = 3; repeated ValidatorUpdate validators = 4;
  bytes appState = 5; int64 initialHeight = 6;
}
message Initialized { bytes appHash = 3; }

message Query { bytes data = 1; string path = 2; int64 height = 3; bool prove = 4; }
message ProofOp { string type = 1; bytes key = 2; bytes data = 3; }
message ProofOps { repeated ProofOp ops = 1; }
message Answer {
  uint32 code = 1; string log = 3; string info = 4; bytes key = 6; bytes value = 7; ProofOps proofOps = 8;
  int64 height = 9;
}

message Candidate { bytes tx = 1; bool recheck = 2; }
message Attribute { string key = 1; string value = 2; bool index = 3; }
message Event { string type = 1; repeated Attribute attributes = 2; }
message Result {
  uint32 code = 1; bytes data = 2; string log = 3; int64 gasWanted = 5; int64 gasUsed = 6; repeated Event events = 7;
}

message Draft { int64 maxTxBytes = 1; repeated bytes txs = 2; }
message Proposal { repeated bytes txs = 1; }
message Validator { bytes address = 1; }
message Misbehavior { int32 type = 1; Validator validator = 2; int64 height = 3; Timestamp time = 4; int64 totalPower = 5; }
message Block {
  repeated bytes txs = 1; repeated Misbehavior misbehavior = 3; bytes hash = 4; int64 height = 5; Timestamp time = 6;
}
message Finalized {
  repeated Event events = 1; repeated Result results = 2; repeated ValidatorUpdate validatorUpdates = 3; bytes appHash = 5;
}
message Committed { int64 retainHeight = 3; }

message Snapshot { uint64 height = 1; uint32 format = 2; uint32 chunks = 3; bytes hash = 4; bytes metadata = 5; }
message Snapshots { repeated Snapshot snapshots = 1; }
message Offer { Snapshot snapshot = 1; bytes appHash = 2; }
message ChunkName { uint64 height = 1; uint32 format = 2; uint32 index = 3; }
message LoadedChunk { bytes chunk = 1; }
message Chunk { uint32 index = 1; bytes chunk = 2; string sender = 3; }
message ChunkVerdict { int32 result = 1; repeated uint32 refetchChunks = 2; repeated string rejectSenders = 3; }
`;
