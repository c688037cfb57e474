import type { QueryEditorProps } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';
import { Alert, InlineField, InlineFieldRow, Input, MultiSelect, Select } from '@grafana/ui';
import React, { useEffect, useId, useState } from 'react';
import { type DataSource, messageOf } from './DataSource';
import type { Choice, Options, Query, Setting, Target } from './types';

interface SettingProps {
  setting: Setting;
  value: string[];
  loadChoices: () => Promise<Choice[]>;
  onChange: (value: string[]) => void;
}

const plain = (value: string): Choice => ({ value, label: value });

function SettingEditor({ setting, value, loadChoices, onChange }: SettingProps) {
  const id = useId();
  const [choices, setChoices] = useState<Choice[]>([]);
  const variables = getTemplateSrv()
    .getVariables()
    .map(({ name }) => plain(`$${name}`));
  return (
    <InlineField label={setting.label} htmlFor={id}>
      {setting.type === 'input' ? (
        <Input
          id={id}
          width={12}
          defaultValue={value[0]}
          placeholder={setting.placeholder}
          onBlur={(event) => onChange([event.currentTarget.value.trim()].filter(Boolean))}
        />
      ) : (
        <MultiSelect
          inputId={id}
          width={setting.name === 'link' ? 48 : 26}
          value={value.map(plain)}
          options={[...variables, ...choices]}
          placeholder={setting.placeholder}
          allowCustomValue
          virtualized
          onOpenMenu={() => loadChoices().then(setChoices)}
          onChange={(chosen) => onChange(chosen.flatMap((each) => each.value ?? []))}
        />
      )}
    </InlineField>
  );
}

/** The daemon says which targets there are, and what each can be asked. */
export function QueryEditor({ datasource, query, onChange, onRunQuery }: QueryEditorProps<DataSource, Query, Options>) {
  const id = useId();
  const [targets, setTargets] = useState<Target[]>([]);
  const [problem, setProblem] = useState('');
  const report = (error: unknown) => {
    setProblem(messageOf(error));
    return [];
  };
  useEffect(() => {
    datasource.targets().catch(report).then(setTargets);
  }, [datasource]);

  const settingsOf = (target?: string) => targets.find(({ value }) => value === target)?.payloads ?? [];
  const change = (target: string | undefined, changed: Record<string, string[]>) => {
    const payload = Object.entries({ ...query.payload, ...changed }).filter(
      ([key, value]) => String(value) !== '' && settingsOf(target).some(({ name }) => name === key),
    );
    setProblem('');
    onChange({ ...query, target, payload: Object.fromEntries(payload) });
    onRunQuery();
  };
  return (
    <>
      {problem && <Alert title="Cannot read from netkrige">{problem}</Alert>}
      <InlineFieldRow>
        <InlineField label="Show" htmlFor={id}>
          <Select
            inputId={id}
            width={38}
            options={targets}
            value={query.target}
            onChange={({ value }) => change(value, {})}
          />
        </InlineField>
        {settingsOf(query.target).map((setting) => (
          <SettingEditor
            key={setting.name}
            setting={setting}
            value={[query.payload?.[setting.name] ?? []].flat()}
            loadChoices={() => datasource.choices(query, setting.name).catch(report)}
            onChange={(value) => change(query.target, { [setting.name]: value })}
          />
        ))}
      </InlineFieldRow>
    </>
  );
}
