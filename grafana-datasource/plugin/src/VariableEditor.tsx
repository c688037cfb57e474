import { InlineField, Input } from '@grafana/ui';
import React, { useId } from 'react';
import type { VariableQuery } from './types';

interface Props {
  query: VariableQuery | string;
  onChange: (query: VariableQuery) => void;
}

const EXAMPLES = 'links, links virtual, links measured filled, routers, routers polled, or interfaces $router';

export function VariableEditor({ query, onChange }: Props) {
  const id = useId();
  return (
    <InlineField label="Query" labelWidth={20} tooltip={EXAMPLES} grow>
      <Input
        id={id}
        defaultValue={typeof query === 'string' ? query : query.query}
        placeholder="links"
        onBlur={(event) => onChange({ refId: 'variable', query: event.currentTarget.value })}
      />
    </InlineField>
  );
}
