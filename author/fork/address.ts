/** The URL of a node's RPC, from a URL, CometBFT's `tcp://` or `unix://` address, or `HOST:PORT`. */
export function nodeUrl(address: string): string | undefined {
  const url = address.includes("://") ? address.replace(/^tcp:/, "http:") : `http://${address}`;
  return /^unix:\/\/./.test(url) || (URL.canParse(url) && /^https?:$/.test(new URL(url).protocol)) ? url : undefined;
}
