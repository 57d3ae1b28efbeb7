// What a file of people leaves open, and its sender decides.
import { getCountries } from 'libphonenumber-js';
import type { JSX } from 'preact';
import { useSession } from '../../session.ts';
import { Field } from '../../ui/forms.tsx';

export interface Choices {
  readonly country?: string;
  readonly label?: string;
  readonly roles?: readonly string[];
}

export interface ChooserProps {
  readonly sheet: { readonly country: string | null; readonly labels?: readonly string[] };
  readonly choices: Choices;
  readonly choose: (choices: Choices) => void;
}

interface PickProps {
  readonly label: string;
  readonly value: string | undefined;
  /** What it means to choose nothing. */
  readonly none: string;
  readonly options: readonly string[];
  readonly nameOf?: (option: string) => string;
  readonly pick: (value: string | undefined) => void;
}

const COUNTRY_NAMES = new Intl.DisplayNames('en', { type: 'region' });
const countryName = (code: string): string => COUNTRY_NAMES.of(code) ?? code;

function Pick({ label, value, none, options, nameOf = String, pick }: PickProps): JSX.Element {
  return (
    <Field label={label}>
      <select
        aria-label={label}
        value={value ?? ''}
        onChange={(event) => pick(event.currentTarget.value || undefined)}
      >
        <option value="">{none}</option>
        {options
          .toSorted((a, b) => nameOf(a).localeCompare(nameOf(b)))
          .map((option) => (
            <option key={option} value={option}>
              {nameOf(option)}
            </option>
          ))}
      </select>
    </Field>
  );
}

function ContactChooser({ sheet, choices, choose }: ChooserProps): JSX.Element {
  const { grantable_roles } = useSession();
  return (
    <>
      <Pick
        label="Contacts with the label"
        value={choices.label}
        none="Any"
        options={sheet.labels ?? []}
        pick={(label) => choose({ ...choices, label })}
      />
      <Pick
        label="They gain the role"
        value={choices.roles?.[0]}
        none="None"
        options={grantable_roles}
        pick={(role) => choose({ ...choices, roles: role ? [role] : undefined })}
      />
    </>
  );
}

export function Chooser(props: ChooserProps): JSX.Element {
  const { sheet, choices, choose } = props;
  const byZone = !choices.country && sheet.country;
  return (
    <div class="filters">
      <Pick
        label="Phones with no + are in"
        value={choices.country}
        none={byZone ? `${countryName(byZone)}, by the time zone` : 'Not chosen'}
        options={getCountries()}
        nameOf={countryName}
        pick={(country) => choose({ ...choices, country })}
      />
      {sheet.labels && <ContactChooser {...props} />}
    </div>
  );
}
