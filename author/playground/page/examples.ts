// Each example is a project of its own, with a few transactions that show it at work.
import { DEFAULT_CHI } from "../../../gas/index.js";
import type { Sender, Transaction, Work } from "../work.js";

/** The files of examples/ by their stems. The bundler supplies it. */
declare const EXAMPLE_SOURCES: Readonly<Record<string, string>>;

export const NEW_SOURCE = `\
greeting = Variable(default_value="Hello")


@export
def greet(name: str) -> str:
    return f"{greeting.get()}, {name}!"
`;

const SENDER: Sender = { signer: "ann", time: "2030-01-01T12:00:00", chi: String(DEFAULT_CHI) };

/** Whoever made this key can prove anything with it. The proof is for ann. */
const VOUCHER = {
  key: "0xb96a4fdf1175a37a050a7cbd911653cbc51fdc7acb46ac7b88b4fd1db28e2da7b56bc39b75f25458841e6c62d4de6cfcc5c1e7d92ed62b86ce61d35c08d1562965daf986ea3ab9e9ce01d44b0b73ce1a956d61ff880473ecdc6da49d3944f8962a01f25bffffe352da29fe5587d06df270709bd99b10f73a86d7c270e765ca263061231e98cae6adf89d78066ab2a9e9bf060bae7b19ee3418b5ea279bc431ac46529c8bd942a242c69fb9cc91c89a780dcdf7854b93d029a8f7b7a4491f1e15fd098501edbe5b4edf480517bd73353b70a67450b8ad01596881d81ee2daaf2203000000000000002d4e862e9669aecace41d8cf57462316299cc697676544b67a8a2fd8c7ab7906d17cdc1c1c2566cdb67a1adc139baf0b87bf4c00b5fa94e4752e17faac394814fa42a77a4f32e9227f48239fc6d61081b498f7945df040528befe2d3e43eeb85",
  proof:
    "0x04135cba7899d6bdc4d0bfaab451f8b556748759d831a1a908f038a82e1c6883643f7ee273a56673941922b7c6e378dc2fe9e143e6d0c9de89cf7e65a678fa0da189725be297fe13ad9c23d3e318ffb562bc339ae69ac6a715c6d39ca1a30308ab103b71aecffa13ac34a923d45a96a972e304e308778bda756ef5e707ca848f",
  nullifier: "0x13ac89a762356aed906c5d404ef993aaa20a409f6a7d7c1175aff994bf64c054",
};

/** The target is `contract.function`, or a contract alone for its deployment. */
function sent(target: string, args: Record<string, string> = {}, signer = SENDER.signer): Transaction {
  const [contract, called] = target.split(".");
  return { ...SENDER, signer, contract, function: called, args: Object.entries(args) };
}

/** The first contract is the one that opens. */
function project(title: string, sources: Record<string, string>, ...transactions: Transaction[]): Project {
  const contracts = Object.entries(sources).map(([name, source]) => ({ name, source }));
  return { title, work: { format: 1, contracts, transactions, sender: SENDER, open: contracts[0].name } };
}

export interface Project {
  readonly title: string;
  readonly work: Work;
}

const { approval, counter, exchange, records, tables, targets, token, voucher } = EXAMPLE_SOURCES;

export const PROJECTS: ReadonlyMap<string, Project> = new Map(
  Object.entries({
    token: project(
      "Token",
      { con_token: token },
      sent("con_token", { supply: "1000" }),
      sent("con_token.transfer", { amount: "5", to: "cy" }, "bea"),
      sent("con_token.transfer", { amount: "2.5", to: "bea" }),
    ),
    counter: project("Counter", { con_counter: counter }, sent("con_counter"), sent("con_counter.increment")),
    exchange: project(
      "Exchange of two tokens",
      { con_exchange: exchange, con_gold: token, con_silver: token },
      sent("con_gold", { symbol: "GOLD" }),
      sent("con_silver", { symbol: "SILVER" }),
      sent("con_exchange", { first: "con_gold", second: "con_silver" }),
      sent("con_gold.approve", { amount: "5000", to: "con_exchange" }),
      sent("con_silver.approve", { amount: "5000", to: "con_exchange" }),
      sent("con_exchange.deposit", { first_amount: "100", second_amount: "400" }),
      sent("con_exchange.swap", { token: "con_gold", amount: "10" }),
    ),
    approval: project(
      "Registry with approvals",
      { con_approval: approval, con_records: records },
      sent("con_records"),
      sent("con_approval", { signers: '["ann", "bea", "cy"]', threshold: "2" }),
      sent("con_approval.propose_put", { record_id: "motto", value: "Fire slowly" }),
      sent("con_approval.approve", { proposal_id: "1" }, "bea"),
    ),
    tables: project(
      "Typed tables",
      { con_tables: tables },
      sent("con_tables"),
      sent("con_tables.create_table", {
        name: "people",
        columns: '[{"name": "id", "type": "int32", "primary_key": true}, {"name": "name", "type": "string"}]',
      }),
      sent("con_tables.insert", { table: "people", values: '{"id": 1, "name": "bea"}' }),
      sent("con_tables.select", { table: "people", where: '[["id", "=", 1]]' }),
    ),
    targets: project(
      "Registry of URIs",
      { con_targets: targets },
      sent("con_targets"),
      sent("con_targets.create_target", { uri: "urn:isbn:0451450523" }),
    ),
    voucher: project(
      "Voucher with a zk proof",
      { con_voucher: voucher },
      sent("con_voucher", { vk_hex: VOUCHER.key }),
      sent("con_voucher.redeem", { proof: VOUCHER.proof, nullifier: VOUCHER.nullifier }),
    ),
    scratch: project("Scratch", { con_hello: NEW_SOURCE }),
  }),
);
