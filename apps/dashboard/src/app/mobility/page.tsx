export { MobilityView as default } from '../../views/mobility.tsx';

export const metadata = { title: 'Mobility' };
