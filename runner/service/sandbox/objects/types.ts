/** OD2: a leaf value or a reference. */
export interface ObjectData {
  objectId?: string;
  boolean?: boolean;
  bytes?: Buffer;
  number?: number;
  string?: string;
  json?: string;
  encoding?: string;
}

export type CreateOperation = { objectId: string } & (
  { action: 'MAP_CREATE'; entries: Map<string, ObjectData> } | { action: 'COUNTER_CREATE'; count: number }
);

export type Operation =
  | CreateOperation
  | ({ objectId: string } & (
      | { action: 'MAP_SET'; key: string; value: ObjectData }
      | { action: 'MAP_REMOVE'; key: string }
      | { action: 'COUNTER_INC'; amount: number }
      | { action: 'MAP_CLEAR' }
      | { action: 'OBJECT_DELETE' }
    ));

export interface OperationRequest {
  operation: Operation;
  clientId?: string;
  extras?: Record<string, unknown>;
}

export interface ObjectMessage extends OperationRequest {
  id: string;
  serial: string;
  timestamp: number;
  connectionId?: string;
}

/** A map's key after an operation. A removed key has no data. */
export interface MapEntry {
  data?: ObjectData;
  serial: string;
  timestamp: number;
}

/** OST2: the initial value stays in `creation`, apart from what later operations did. */
export interface LiveObject {
  readonly id: string;
  readonly type: 'map' | 'counter';
  readonly creation?: CreateOperation;
  readonly entries: ReadonlyMap<string, MapEntry>;
  readonly increments: number;
  /** The serial of the last operation applied. */
  readonly serial?: string;
  /** The serial of the last MAP_CLEAR. */
  readonly clearedAt?: string;
  readonly deletedAt?: number;
}

export type Lookup = (id: string) => LiveObject | undefined;
