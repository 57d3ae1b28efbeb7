import type { JSX } from 'preact';
import { useSession } from '../../session.ts';

/** The roles that whoever is signed in may give, as the field `roles`. */
export function RoleChoice({ given = [] }: { readonly given?: readonly string[] }): JSX.Element {
  return (
    <fieldset>
      <legend>Roles</legend>
      {useSession().grantable_roles.map((role) => (
        <label key={role}>
          <input type="checkbox" name="roles" value={role} defaultChecked={given.includes(role)} />{' '}
          {role}
        </label>
      ))}
    </fieldset>
  );
}

export const rolesIn = (field = ''): string[] => field.split(' ').filter(Boolean);
