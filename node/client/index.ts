export { isHttpUrl, JsonRpc, RpcCallError, withoutSecrets } from "./json-rpc.js";
export { type CallResult, type ContractCall, NodeClient, type Sending, type SendOptions } from "./node-client.js";
