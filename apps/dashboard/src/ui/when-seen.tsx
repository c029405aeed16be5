import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Message } from './message.tsx';
import { Panel } from './panel.tsx';

/** Holds back costly panels until their place, marked by `title`, comes near the screen. */
export function WhenSeen({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const place = useRef<HTMLDivElement>(null);
  const [isSeen, setIsSeen] = useState(false);

  useEffect(() => {
    if (!place.current) return;
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && setIsSeen(true),
      // A jump to the foot of the page counts as having passed it.
      { rootMargin: '100000px 0px 200px' },
    );
    observer.observe(place.current);
    return () => observer.disconnect();
  }, []);

  if (isSeen) return children;
  return (
    <div ref={place} className="unseen">
      <Panel title={title}>
        <Message title="This is worked out when it comes into view" />
      </Panel>
    </div>
  );
}
