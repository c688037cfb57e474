import {
  CustomVariableSupport,
  type DataFrameJSON,
  dataFrameFromJSON,
  type DataQueryRequest,
  type DataQueryResponse,
  DataSourceApi,
  type DataSourceInstanceSettings,
  type MetricFindValue,
  type ScopedVars,
  type TestDataSourceResponse,
  toDataFrame,
} from '@grafana/data';
import { getBackendSrv, getTemplateSrv, isFetchError } from '@grafana/runtime';
import { from, lastValueFrom, map, type Observable } from 'rxjs';
import type { Choice, Options, Payload, Query, Target, VariableQuery } from './types';
import { VariableEditor } from './VariableEditor';

/** No name holds a line break, so it can part the values of a variable. */
const SEPARATOR = '\n';

/** What Grafana's proxy sends, with status 400, in place of a 401 and its reason. */
const PROXY_REFUSAL = 'Authentication to data source failed';

export function messageOf(error: unknown): string {
  if (isFetchError<{ message?: string } | undefined>(error)) {
    const message = error.data?.message ?? `status ${error.status}`;
    return message === PROXY_REFUSAL ? "the token is missing or wrong; set Token to the daemon's http.token" : message;
  }
  return error instanceof Error ? error.message : String(error);
}

function expand(payload: Payload = {}, scopedVars?: ScopedVars): Payload {
  const join = (values: string | string[]) => [values].flat().join(SEPARATOR);
  return Object.fromEntries(
    Object.entries(payload).map(([key, given]) => {
      const values = [given]
        .flat()
        .flatMap((text) => getTemplateSrv().replace(String(text), scopedVars, join).split(SEPARATOR));
      return [key, values.length === 1 ? join(values) : values];
    }),
  );
}

class Variables extends CustomVariableSupport<DataSource, VariableQuery> {
  editor = VariableEditor;

  constructor(private readonly source: DataSource) {
    super();
  }

  query(request: DataQueryRequest<VariableQuery>): Observable<DataQueryResponse> {
    const found = this.source.metricFindQuery(request.targets[0] ?? '', request);
    return from(found).pipe(map((values) => ({ data: [toDataFrame(values)] })));
  }
}

/** A client of the daemon's /grafana routes. Grafana's proxy adds the token. */
export class DataSource extends DataSourceApi<Query, Options> {
  private readonly baseUrl: string;

  constructor(settings: DataSourceInstanceSettings<Options>) {
    super(settings);
    this.baseUrl = (settings.url ?? '').replace(/\/$/, '');
    this.annotations = { getDefaultQuery: () => ({ target: 'events' }) };
    this.variables = new Variables(this);
  }

  private post<T>(call: string, data: object): Observable<T> {
    return getBackendSrv()
      .fetch<T>({ method: 'POST', url: `${this.baseUrl}/${call}`, data, showErrorAlert: false })
      .pipe(map((response) => response.data));
  }

  getDefaultQuery(): Partial<Query> {
    return { target: 'traffic', payload: { top: '5' } };
  }

  query(request: DataQueryRequest<Query>): Observable<DataQueryResponse> {
    const targets = request.targets.map(({ refId, target, hide, payload }) => ({
      refId,
      target,
      hide,
      payload: expand(payload, request.scopedVars),
    }));
    const range = { from: request.range.from.toISOString(), to: request.range.to.toISOString() };
    return this.post<DataFrameJSON[]>('query', {
      range,
      maxDataPoints: request.maxDataPoints,
      filters: request.filters,
      targets,
    }).pipe(map((frames) => ({ data: frames.map(dataFrameFromJSON) })));
  }

  async metricFindQuery(
    query: string | VariableQuery,
    options?: { scopedVars?: ScopedVars },
  ): Promise<MetricFindValue[]> {
    const text = (typeof query === 'string' ? query : query.query) || 'links';
    const payload = { target: getTemplateSrv().replace(text, options?.scopedVars, 'regex') };
    const found = await lastValueFrom(this.post<Array<{ __text: string; __value: string }>>('variable', { payload }));
    return found.map((each) => ({ text: each.__text, value: each.__value }));
  }

  getTagKeys(): Promise<MetricFindValue[]> {
    return lastValueFrom(this.post('tag-keys', {}));
  }

  getTagValues({ key }: { key: string }): Promise<MetricFindValue[]> {
    return lastValueFrom(this.post('tag-values', { key }));
  }

  targets(): Promise<Target[]> {
    return lastValueFrom(this.post('metrics', {}));
  }

  choices(query: Query, name: string): Promise<Choice[]> {
    return lastValueFrom(
      this.post('metric-payload-options', { metric: query.target, name, payload: expand(query.payload) }),
    );
  }

  async testDatasource(): Promise<TestDataSourceResponse> {
    try {
      const [links, virtual] = await Promise.all([
        this.metricFindQuery('links'),
        this.metricFindQuery('links virtual'),
      ]);
      return {
        status: 'success',
        message: `netkrige answers: ${links.length} links, ${virtual.length} of them virtual`,
      };
    } catch (error) {
      return { status: 'error', message: messageOf(error) };
    }
  }
}
