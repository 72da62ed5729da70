// What the fixtures keep of a block. The release's build wrote these records, and the tests make them again.

export const hex = (bytes) => Buffer.from(bytes).toString("hex");

/** A recorded block as `Chain.execute` takes it. */
export const blockOf = ({ height, seconds, hash, transactions }) => ({
  height,
  time: new Date(seconds * 1000),
  hash,
  transactions: transactions.map((text) => Buffer.from(text, "latin1")),
});

function outcomeRecord({ hash, refusal, receipt, writes, fee, balance }) {
  if (refusal) return { hash, refusal: { code: refusal.code, message: refusal.message } };
  const { status, result, error, message, traceback, events, gas, chi } = receipt;
  return {
    hash,
    receipt: { status, result, error, message, traceback, events, gas, chi },
    writes: [...writes],
    fee,
    balance,
  };
}

const asJson = (value) => JSON.parse(JSON.stringify(value));

/** Judges and executes a block, and does not commit it. */
export async function executionRecord(chain, recorded) {
  const block = blockOf(recorded);
  const objection = await chain.validate(block.transactions);
  const { root, outcomes } = await chain.execute(block);
  return asJson({
    objection: objection ? { index: objection.index, code: objection.code } : null,
    root: hex(root),
    outcomes: outcomes.map(outcomeRecord),
  });
}

/** Finalizes a block through ABCI. Of each result CometBFT hashes the first four fields, and indexes the events. */
export async function abciRecord(application, recorded) {
  const { height, hash, transactions: txs } = blockOf(recorded);
  const request = { txs, height, time: { seconds: recorded.seconds, nanos: 0 }, hash: Buffer.from(hash, "hex") };
  const { results, appHash } = await application.call("finalizeBlock", request);
  return asJson({
    appHash: hex(appHash),
    results: results.map(({ code, data = [], gasWanted = 0, gasUsed = 0, events = [] }) => ({
      code,
      data: Buffer.from(data).toString("latin1"),
      gasWanted,
      gasUsed,
      events,
    })),
  });
}

export const initChainRequest = ({ chainId, seconds, appState }) => ({
  chainId,
  time: { seconds, nanos: 0 },
  initialHeight: 1,
  appState: Buffer.from(appState),
});
