import type { DataSourcePluginOptionsEditorProps } from '@grafana/data';
import { InlineField, Input, SecretInput } from '@grafana/ui';
import React from 'react';
import type { Options, Secrets } from './types';

const SCHEME = 'Bearer ';

/** The token is kept as a custom header, which Grafana encrypts and never sends back to a browser. */
export function ConfigEditor({ options, onOptionsChange }: DataSourcePluginOptionsEditorProps<Options, Secrets>) {
  const setToken = (token: string) =>
    onOptionsChange({
      ...options,
      jsonData: { ...options.jsonData, httpHeaderName1: token ? 'Authorization' : undefined },
      secureJsonData: { httpHeaderValue1: token && SCHEME + token },
      secureJsonFields: { ...options.secureJsonFields, httpHeaderValue1: false },
    });
  return (
    <>
      <InlineField label="URL" labelWidth={12} tooltip="As Grafana's server reaches the daemon. It ends in /grafana.">
        <Input
          id="netkrige-url"
          width={48}
          value={options.url}
          placeholder="http://127.0.0.1:9470/grafana"
          onChange={(event) => onOptionsChange({ ...options, access: 'proxy', url: event.currentTarget.value })}
        />
      </InlineField>
      <InlineField label="Token" labelWidth={12} tooltip="The daemon's http.token, if it has one.">
        <SecretInput
          id="netkrige-token"
          width={48}
          isConfigured={options.secureJsonFields?.httpHeaderValue1 ?? false}
          value={options.secureJsonData?.httpHeaderValue1?.slice(SCHEME.length) ?? ''}
          onChange={(event) => setToken(event.currentTarget.value)}
          onReset={() => setToken('')}
        />
      </InlineField>
    </>
  );
}
