import type { RenderFigures } from '@cellmos/playout';
import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { rangeValues } from '../api/queries.ts';
import { REPLAY_TIMEOUT_MS, replayPath, useReplayRange } from '../api/replays.ts';
import type { ReplayedStream } from '../api/replays.ts';
import { send } from '../api/request.ts';
import { formatDuration, formatMs, formatPercent } from '../format/numbers.ts';
import { Panel } from '../ui/panel.tsx';
import { useChosenDepth } from './what-if.tsx';

const WAYS = {
  plain: { name: 'Plain', note: 'A fixed buffer, and silence for each loss' },
  receiver: { name: 'Through the receiver', note: 'It adapts, conceals and time-scales' },
};

interface Source {
  stream: ReplayedStream;
  /** The user's own speech, in place of the shipped clip. */
  clip: File | null;
  fromMs: number;
  bufferMs: string | undefined;
}

interface Heard extends RenderFigures {
  audio: Blob;
  /** How the clip was converted. */
  notes: string[];
}

function useListening(
  { stream, clip, ...values }: Source,
  through: keyof typeof WAYS,
): UseMutationResult<Heard, Error, void> {
  const client = useQueryClient();
  const range = useReplayRange(stream);
  return useMutation({
    mutationFn: async () => {
      const upload = { method: 'POST', body: clip, headers: { 'content-type': 'audio/wav' } };
      const response = await send(
        `${replayPath(stream)}/listen`,
        { ...values, through, streamId: stream.streamId, ...(await rangeValues(range, client)) },
        { ...(clip && upload), signal: AbortSignal.timeout(REPLAY_TIMEOUT_MS) },
      );
      const figures = JSON.parse(response.headers.get('cellmos-figures') ?? '');
      return { ...figures, audio: await response.blob() };
    },
  });
}

function Player({ audio, label }: { audio: Blob; label: string }): ReactNode {
  const element = useRef<HTMLAudioElement>(null);
  useEffect(() => {
    if (!element.current) return;
    const url = URL.createObjectURL(audio);
    element.current.src = url;
    // It has taken the place of the button that had the focus.
    element.current.focus({ preventScroll: true });
    return () => URL.revokeObjectURL(url);
  }, [audio]);

  function pauseOthers(): void {
    for (const other of document.querySelectorAll('audio')) {
      if (other !== element.current) other.pause();
    }
  }
  return <audio ref={element} controls autoPlay aria-label={label} onPlay={pauseOthers} />;
}

function summary({ lostPercent, latePercent, bufferingMs, notes }: Heard): string {
  const parts = [`${formatPercent(lostPercent)} lost`, `${formatPercent(latePercent)} late`];
  if (bufferingMs !== null) parts.push(`buffered for ${formatMs(bufferingMs)}`);
  return [parts.join(', '), ...notes].join('; ');
}

function Way({ source, through }: { source: Source; through: keyof typeof WAYS }): ReactNode {
  const { name, note } = WAYS[through];
  const { data, error, isPending, mutate } = useListening(source, through);
  return (
    <div className="listening" role="group" aria-label={name}>
      <p>
        <b>{name}</b> <span className="muted">{note}</span>
      </p>
      {data ? (
        <Player audio={data.audio} label={name} />
      ) : (
        <button className="control" type="button" onClick={() => isPending || mutate()}>
          {isPending ? 'Preparing…' : 'Listen'}
        </button>
      )}
      {data && <p className="muted">{summary(data)}</p>}
      {error && (
        <p className="notice" data-tone="bad" role="status">
          <strong>It cannot be played:</strong> {error.message}
        </p>
      )}
    </div>
  );
}

/** `worstMs` is where the stream's worst window begins. */
export function Listen(props: { stream: ReplayedStream; worstMs: number }): ReactNode {
  // A live call's worst moment can move, which must not cut off what is playing.
  const [worstMs] = useState(props.worstMs);
  const [fromMs, setFromMs] = useState(worstMs);
  const [{ clip, choices }, setClip] = useState({ clip: null as File | null, choices: 0 });
  const choose = (file: File | null): void => setClip({ clip: file, choices: choices + 1 });
  const source = { stream: props.stream, clip, fromMs, bufferMs: useChosenDepth() };
  return (
    <Panel title="Listen" note="Other speech through this stream's real loss and jitter">
      <div className="panel-text inline">
        <select
          className="control"
          aria-label="Where to begin"
          value={fromMs}
          onChange={({ target }) => setFromMs(Number(target.value))}
        >
          {worstMs > 0 && (
            <option value={worstMs}>From its worst part, {formatDuration(worstMs)} in</option>
          )}
          <option value={0}>From its start</option>
        </select>
        <label className="control file-button" title="Up to 60 s and 24 MiB. It is not stored">
          Use your own WAV
          <input
            className="visually-hidden"
            type="file"
            accept=".wav,audio/wav"
            onChange={({ target }) => {
              const file = target.files?.[0];
              target.value = '';
              if (file) choose(file);
            }}
          />
        </label>
        {clip && (
          <>
            <span className="clipped" title={clip.name}>
              {clip.name}
            </span>
            <button className="control small" type="button" onClick={() => choose(null)}>
              Use the shipped clip
            </button>
          </>
        )}
      </div>
      <div key={`${choices} ${fromMs} ${source.bufferMs}`}>
        <Way source={source} through="plain" />
        <Way source={source} through="receiver" />
      </div>
      <p className="panel-text muted">
        No subscriber&apos;s audio is stored. No codec is applied, and loss beyond the probe is not
        heard.
      </p>
    </Panel>
  );
}
