import type { ReactNode } from 'react';

interface Props {
  title: string;
  role?: 'alert' | 'status';
  /** Why, or what to do about it. */
  children?: ReactNode;
}

/** Stands where content would be: the loading, empty and error states. */
export function Message({ title, role, children }: Props): ReactNode {
  return (
    <div className="message" role={role}>
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}
