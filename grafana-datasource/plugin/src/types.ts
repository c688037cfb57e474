import type { DataSourceJsonData } from '@grafana/data';
import type { DataQuery } from '@grafana/schema';

export type Payload = Record<string, string | string[]>;

/** The same shape as the JSON datasource's, so that one dashboard serves both plugins. */
export interface Query extends DataQuery {
  target?: string;
  payload?: Payload;
}

export interface VariableQuery extends DataQuery {
  query?: string;
}

export interface Options extends DataSourceJsonData {
  httpHeaderName1?: string;
}

export interface Secrets {
  httpHeaderValue1?: string;
}

export interface Choice {
  value: string;
  label: string;
}

/** One key of a target's payload. */
export interface Setting {
  name: string;
  label: string;
  type: 'input' | 'multi-select';
  placeholder: string;
}

export interface Target extends Choice {
  payloads: Setting[];
}
