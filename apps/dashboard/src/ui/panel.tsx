import { useId, type ReactNode } from 'react';

interface Props {
  title: string;
  note?: ReactNode;
  /** Controls or a link, at the right of the title. */
  actions?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, note, actions, className = '', children }: Props): ReactNode {
  const id = useId();
  return (
    <section className={`panel ${className}`} aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        <span className="panel-note">{note}</span>
        {actions && <div className="inline">{actions}</div>}
      </header>
      {children}
    </section>
  );
}
