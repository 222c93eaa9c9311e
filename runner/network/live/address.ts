/** Where a run's service and fault proxy listen. Plain JSON, so that it can be handed to a worker. */
export interface ServiceAddress {
  /** The `--endpoint` that answers, or null for the run's own sandbox. With an endpoint, secrets are real: mask them. */
  endpoint: string | null;
  /** Where the sandbox's host names lead, such as `http://127.0.0.1:4100`. */
  origin: string;
  /** Where apps are created and deleted: `origin`, or with an endpoint the main process, which shares them. */
  provisioningOrigin: string;
  /** The fault proxy's control API. */
  controlOrigin: string;
}
