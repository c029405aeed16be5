import type { SessionResponse } from '@cellmos/api/contract';
import { useMutation, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request.ts';
import { goToSignIn } from './sign-in-address.ts';

const REFRESH_MS = 60_000;

export function useSession(): UseQueryResult<SessionResponse> {
  return useQuery({
    queryKey: ['session'],
    queryFn: () => request<SessionResponse>('session'),
    staleTime: REFRESH_MS,
  });
}

/** A viewer may change nothing. The server enforces that; this only spares them the refusal. */
export function useIsViewer(): boolean {
  return useSession().data?.user?.role === 'viewer';
}

export function SignedIn(): ReactNode {
  const user = useSession().data?.user;
  const { mutate, isError } = useMutation({
    mutationFn: () => request('session', {}, { method: 'DELETE' }),
    onSuccess: goToSignIn,
  });
  if (!user) return null;
  return (
    <>
      <button
        className="control signed-in"
        type="button"
        popoverTarget="account"
        title={`Signed in as ${user.name}`}
      >
        <span className="clipped">{user.name}</span>
      </button>
      <div id="account" className="account" popover="auto">
        <p>
          Signed in as <b>{user.name}</b>, with the {user.role} role
          {user.via === 'proxy' && ', by single sign-on'}.
        </p>
        {isError && <p role="alert">Still signed in: the server does not answer.</p>}
        {user.via === 'token' && (
          <button className="control" type="button" onClick={() => mutate()}>
            Sign out
          </button>
        )}
      </div>
    </>
  );
}
