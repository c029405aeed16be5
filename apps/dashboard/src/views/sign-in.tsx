'use client';

import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode, type SubmitEvent } from 'react';
import { request } from '../api/request.ts';
import { sentence } from '../format/labels.ts';
import { useSession } from '../session/session.tsx';
import { returnAddress } from '../session/sign-in-address.ts';
import { Message } from '../ui/message.tsx';
import { useParam } from '../url/params.ts';

export function SignInView(): ReactNode {
  const next = useParam('next');
  const [token, setToken] = useState('');
  const { mutate, isPending, error } = useMutation({
    mutationFn: () =>
      request(
        'session',
        {},
        {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ token: token.trim() }),
        },
      ),
    onSuccess: () => location.replace(returnAddress(next, location.origin)),
  });

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (!isPending) mutate();
  }

  if (useSession().data?.required === false) {
    return (
      <Message title="This server needs no sign-in">
        <a href={returnAddress(next, location.origin)}>Go to the dashboard</a>
      </Message>
    );
  }
  return (
    <form className="panel sign-in" onSubmit={submit}>
      <h1>Sign in</h1>
      <label htmlFor="token">Access token</label>
      <input
        id="token"
        className="control"
        type="password"
        autoComplete="current-password"
        autoFocus
        required
        maxLength={200}
        value={token}
        onChange={({ target }) => setToken(target.value)}
      />
      {error && (
        <p className="notice" data-tone="bad" role="alert">
          {sentence(error.message)}
        </p>
      )}
      <button className="control primary">Sign in</button>
      <p className="muted">
        Whoever runs this server makes tokens with <code>cellmos token add</code>. This browser
        stays signed in for 30 days.
      </p>
    </form>
  );
}
